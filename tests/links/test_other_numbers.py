"""A record also answers to the numbers of those merged into it, and to that of its source at the BnF."""

import pytest

from catalog.definitions.registry import current_formats
from catalog.duplicates.merging import merge
from catalog.links.history import history_of
from catalog.links.linking import linking_ids
from catalog.links.targets import absent_targets, records_by_number
from catalog.marc.corrections import corrected
from catalog.records.checking import check
from catalog.records.saving import save_record
from tests.links.catalogue import described, held, lines
from tests.stored import fresh

pytestmark = pytest.mark.usefixtures("tables")


def derived(number, title, *more, kind="PER"):
    marc = described("", title, f"017 ## $o FrPBN $a FRBNF{number}0000000", *more, kind=kind)
    return save_record(marc, author=None, follow_links=True)


def with_current_number(stored):
    stored = fresh(stored)
    (finding,) = [each for each in check(stored.marc, stored.mode, current_formats()) if each.code == "formerNumber"]
    return save_record(corrected(stored.marc, finding), author=None, stored=stored, follow_links=True)


def test_a_derived_series_has_the_volumes_of_its_source_until_that_arrives():
    series = derived("30000001", "Pavillons", kind="COL")
    volume = held("31000001", "Roman", "410 ## $3 30000001 $t Pavillons", kind="MON")
    assert absent_targets(volume.marc, current_formats()["intermarc"]) == []
    assert list(linking_ids(series)) == [volume.pk]
    source = held("30000001", "Pavillons", kind="COL")
    assert (records_by_number(["30000001"], "intermarc"), list(linking_ids(series))) == ({"30000001": source}, [])


def test_two_titles_derived_in_turn_are_linked_once():
    first = derived("30000001", "Phare", "785 #0 $3 30000002 $t Vigie")
    second = derived("30000002", "Vigie", "780 #0 $3 30000001 $t Phare")
    assert lines(first, "785") == [f"785 #0 $3 {second.number} $t Vigie"]
    assert history_of(second, current_formats()["intermarc"]).titles.keys() == {first.number, second.number}


@pytest.mark.parametrize(("kept", "dropped"), [("30000001", "30000002"), ("30000002", "30000001")])
def test_giving_a_link_its_current_number_leaves_the_link_back(kept, dropped):
    former = held(kept, "Phare", "785 #0 $3 30000003 $t Vigie")
    merge(former, held(dropped, "Phare"), None)
    later = with_current_number(held("30000003", "Vigie", f"780 #0 $3 {dropped} $t Phare"))
    assert lines(later, "780") == [f"780 #0 $3 {kept} $t Phare"]
    assert (lines(former, "785"), fresh(former).version) == (["785 #0 $3 30000003 $t Vigie"], 1)
