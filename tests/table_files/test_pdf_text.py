"""Zone tables copied from a PDF: blanks between the cells, and labels that wrap."""

import textwrap

import pytest

from catalog.table_edits.editing import TablesRefused
from tests.zone_tables import HEADER, LOCAL_ZONE, imported, plan, row, shipped_with, text


def spaced(rows):
    return text([[cell for cell in cells if cell.strip()] for cells in rows], " ")


COPY = spaced(LOCAL_ZONE)
STATUSES = " A" * 11


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        (" ", "\u00a0 "),
        ("\n", "\r\n\r\n"),
        ("Ind / SZ Pos SZ", "\nInd /\nSZ Pos\nSZ"),
        ("Non précisé", "Non\nprécisé"),
        ("Non précisé", "Non précisé\n"),
        ("côté « cœur » R", "\ncôté « cœur »\nR"),
        (f"non précisée{STATUSES}", f"non{STATUSES}\nprécisée"),
        ("SOUS-ZONES\n", f"SOUS-ZONES\n2\nZone 989\n{' '.join(HEADER)}\n"),
    ],
)
def test_a_copy_gives_the_same_zone_as_tabs(old, new):
    assert imported(COPY.replace(old, new)) == imported(LOCAL_ZONE)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        (f"bonne{STATUSES}", "bonne", "Ligne 13 : cette ligne n’a pas de statuts"),
        ("bonne A", "bonne", "Ligne 13 : il faut 11 statuts"),
        ("positions) NR A", "positions) NR A A", "Ligne 10 : il faut 11 statuts"),
    ],
)
def test_a_row_whose_statuses_are_not_all_there_is_named(old, new, reason):
    with pytest.raises(TablesRefused, match=reason):
        plan(COPY.replace(old, new))


def test_a_label_may_end_like_a_status():
    rows = [*LOCAL_ZONE[:5], row("|||2|Série A|"), row("|||3|Série R|"), *LOCAL_ZONE[7:]]
    assert imported(spaced(rows)) == imported(rows)


def test_a_number_that_may_be_a_position_or_a_value_is_pointed_out():
    assert plan(COPY).notices == []
    [notice] = plan(COPY.replace("12 Grenier", "03 Grenier")).notices
    assert "03 est lu comme une position" in notice


@pytest.mark.parametrize("name", ["550", "730", "753", "w"])
@pytest.mark.parametrize("width", [25, 40, 1000])
def test_the_published_tables_are_read_however_their_labels_wrap(corpus, name, width):
    original = (corpus.parent / "format" / f"intermarc-{name}.txt").read_text(encoding="utf-8")
    rows = [line.split("\t") for line in original.splitlines()]
    for cells in rows:
        if len(cells) > 6 and cells[6]:
            cells[4] = textwrap.fill(cells[4], width, break_on_hyphens=False, break_long_words=False)
    formats = shipped_with(deleted=[name.replace("w", "$w")])
    copied = plan(spaced(rows), formats=formats)
    assert (copied.tables, copied.notices) == (plan(original, formats=formats).tables, [])
