"""Faults that come from other systems: each is named once, and its correction leaves a sound record."""

import pytest

from catalog.definitions.shipped import shipped_definitions
from catalog.marc.corrections import corrected
from catalog.marc.findings import ERROR, WARNING, Mode
from catalog.marc.record import INTERMARC, MARC21, Zone
from catalog.marc.validation import validate
from catalog.wording.findings import describe
from tests.exchange.files import serial
from tests.sample_records import record

GUIDE = "00000nam a2200000 i 4500"
BOOK = record(
    "001 n#1",
    "008 991231s1999####xx############000#0#eng#d",
    "245 10 $a C# and x^2",
    "500 ## $a Note.",
    guide=GUIDE,
    family=MARC21,
)


def judged(marc):
    return validate(marc, shipped_definitions()[marc.format_code], Mode.LOADED)


def only_new(marc, sound=BOOK):
    (finding,) = [each for each in judged(marc) if each not in judged(sound)]
    return finding


def with_zone(marc, index, zone):
    return marc._replace(zones=(*marc.zones[:index], zone, *marc.zones[index + 1 :]))


@pytest.mark.parametrize("sign", "#^\\")
@pytest.mark.parametrize("places", ["guide", "008", "indicators", "guide 008 indicators", "008 indicators"])
def test_signs_for_blanks_give_one_finding_whose_fix_leaves_the_text_alone(sign, places):
    marc = BOOK._replace(guide=GUIDE.replace(" ", sign)) if "guide" in places else BOOK
    if "008" in places:
        marc = with_zone(marc, 1, Zone("008", value=marc.zones[1].value.replace(" ", sign)))
    if "indicators" in places:
        marc = with_zone(marc, 3, marc.zones[3]._replace(indicators=sign * 2))
    finding = only_new(marc)
    assert finding.code == "signForBlank"
    assert f"« {sign} » tient lieu de blanc" in describe(finding, shipped_definitions()[MARC21])
    assert corrected(marc, finding) == BOOK


def test_it_is_an_error_only_where_the_signs_were():
    assert only_new(BOOK._replace(guide=GUIDE.replace(" ", "#"))).severity == ERROR
    assert only_new(BOOK._replace(guide=GUIDE.replace(" a22", " #22"))).severity == WARNING


def test_other_faults_still_show_beside_it():
    marc = with_zone(BOOK, 3, BOOK.zones[3]._replace(indicators="#7"))
    assert {(each.code, each.indicator) for each in judged(marc) if each.tag == "500"} == {
        ("signForBlank", None),
        ("invalidIndicator", 2),
    }


@pytest.mark.parametrize(("start", "text"), [(10, "33"), (10, "  "), (20, "36"), (22, "e")])
def test_a_wrong_layout_has_a_fix(start, text):
    marc = BOOK._replace(guide=GUIDE[:start] + text + GUIDE[start + len(text) :])
    finding = only_new(marc)
    assert (finding.code, finding.severity, corrected(marc, finding)) == ("wrongLayout", WARNING, BOOK)


def test_intermarc_keeps_its_own_data_in_22():
    assert "wrongLayout" not in {each.code for each in judged(serial())}


def test_a_mnemonic_that_an_import_left_has_a_fix():
    marc = with_zone(BOOK, 3, Zone("500", "  ", (("a", "Troms{ostrok}, {set}."),)))
    assert corrected(marc, only_new(marc)).zones[3].first("a") == "Tromsø, {set}."


def test_records_stored_as_what_they_are_not_are_named():
    assert "otherFormat" in {each.code for each in judged(BOOK._replace(family=INTERMARC))}
    assert "otherKindOfRecord" in {each.code for each in judged(BOOK._replace(guide=GUIDE.replace("nam", "ny ")))}
