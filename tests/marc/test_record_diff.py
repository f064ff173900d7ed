import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.marc.alignment import align
from catalog.marc.record import Zone, with_computed_lengths
from catalog.marc.record_diff import ChangeKind, changes
from tests.sample_records import record

A, B, C = "753 1# $a Annales du Midi", "753 1# $a Bulletin paroissial", "300 ## $a Note"


def marked(pieces):
    return [piece.text for piece in pieces if piece.changed]


@pytest.mark.parametrize(
    ("old", "new", "origins"),
    [
        ([A, B, C], [A, C], [0, 2]),
        ([A, B, C], [C, A, B], [2, 0, 1]),
        ([A, B], [f"{B} illustré"], [1]),
        ([A, B], [f"{B} illustré", f"{A} occitan"], [1, 0]),
        ([A, C, A], [C, A], [1, 2]),
        ([A], [C], [None]),
    ],
)
def test_zones_are_followed(old, new, origins):
    assert align(record(*old).zones, record(*new).zones) == origins


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ([A, B], [A, B], []),
        ([A, B, C], [A, C], [("removed", "753")]),
        ([A], [A, C], [("added", "300")]),
        ([A, B, C], [C, A, B], [("moved", "300")]),
        ([C, A], [f"{A} occitan"], [("removed", "300"), ("changed", "753")]),
    ],
)
def test_changes_are_by_zone(old, new, expected):
    old, new = with_computed_lengths(record(*old)), with_computed_lengths(record(*new))
    assert [(each.kind, each.tag) for each in changes(old, new)] == expected


def test_only_the_words_and_positions_that_differ_are_marked():
    old, new = record("008 frfre", A), record("008 frrus", "753 15 $a Annales du Nord $d 1921")
    fixed, title = changes(old, new)
    assert (marked(fixed.before), marked(fixed.after)) == (["fre"], ["rus"])
    assert (marked(title.before), marked(title.after)) == ([" ", "Midi"], ["5", "Nord", "d", "1921"])


SUBFIELDS = st.lists(st.tuples(st.sampled_from("ab"), st.text("xy ", max_size=4)), max_size=3).map(tuple)
ZONES = st.lists(st.builds(Zone, st.sampled_from(["300", "753"]), st.just("  "), SUBFIELDS, st.none()), max_size=5).map(
    tuple
)


@settings(derandomize=True, database=None, deadline=None)
@given(ZONES, ZONES)
def test_no_difference_goes_unreported(old, new):
    found = changes(record()._replace(zones=old), record()._replace(zones=new))
    kinds = [each.kind for each in found]
    assert bool(found) == (old != new)
    assert kinds.count(ChangeKind.ADDED) - kinds.count(ChangeKind.REMOVED) == len(new) - len(old)
    assert all(marked(each.before) or marked(each.after) for each in found if each.kind == ChangeKind.CHANGED)
