from datetime import date

import pytest

from catalog.marc.findings import ERROR, NOTE, Mode
from catalog.marc.new_records import new_record, with_types
from catalog.marc.record import Zone
from catalog.marc.validation import validate

TODAY = date(2031, 2, 3)
# Guide/07-09, Guide/19, the zones of a printed text.
RECORD_TYPES = {
    "PER": ("1s ", "1", "008 009 051 222 245 260 326"),
    "COL": ("2s ", "1", "008 009 051 222 245 260"),
    "MON": (" m ", " ", "008 009 051 245 260 280"),
    "ENS": ("3m0", " ", "008 009 051 245 260"),
    "ANL": (" d9", " ", "245"),
    "REC": ("4c ", " ", "008 009 051 245"),
    "HIS": ("5s ", "1", "008 009 245"),
    "SPE": (" v ", " ", "008 009 245"),
}
# Guide/22, and the length of the 009 where it is known.
DOCUMENT_TYPES = {
    "IMP": ("a", 19),
    "SON": ("g", 17),
    "IA": ("h", 28),
    "MM": ("r", None),
    "INF": ("s", 20),
    "IF": ("i", 22),
    "CP": ("e", 45),
    "MUS": ("c", 20),
    "MSM": ("t", 33),
    "OBJ": ("o", None),
    "SPE": ("v", None),
}


def with_only(record, tag, *subfields):
    """The control zones, and one data zone filled in."""
    controls = [zone for zone in record.zones if zone.is_control]
    return record._replace(zones=(*controls, Zone(tag, record.first(tag).indicators, subfields)))


@pytest.mark.parametrize("record_type", RECORD_TYPES)
def test_a_title_is_enough_in_every_document_type(intermarc, record_type):
    codes, issn_network, _ = RECORD_TYPES[record_type]
    for document_type, (letter, _) in DOCUMENT_TYPES.items():
        record = new_record(intermarc, document_type, record_type, TODAY)
        assert record.guide == f"00000n0{codes}2200000  {issn_network}45{letter} "
        findings = validate(with_only(record, "245", ("a", "Titre")), intermarc, Mode.CURRENT)
        assert {(each.severity, each.tag) for each in findings if each.severity != NOTE} <= {("warning", "051")}


@pytest.mark.parametrize("record_type", RECORD_TYPES)
def test_starting_worksheet(intermarc, record_type):
    record = new_record(intermarc, "IMP", record_type, TODAY)
    assert [zone.tag for zone in record.zones] == RECORD_TYPES[record_type][2].split()


def test_an_empty_title_is_the_only_error_of_a_new_record(intermarc):
    findings = validate(new_record(intermarc, "IMP", "PER", TODAY), intermarc, Mode.CURRENT)
    assert [(finding.tag, finding.subfield) for finding in findings if finding.severity == ERROR] == [("245", "a")]


def test_a_new_008_is_dated_french_and_claims_no_date_of_publication(intermarc):
    value = new_record(intermarc, "IMP", "PER", TODAY).first("008").value
    assert value.replace(" ", "#") == "310203n######################frfre#p###b######"


@pytest.mark.parametrize("document_type", DOCUMENT_TYPES)
def test_a_new_009_is_as_long_as_a_real_one(intermarc, document_type):
    letter, length = DOCUMENT_TYPES[document_type]
    zones = new_record(intermarc, document_type, "MON", TODAY).tagged("009")
    assert [zone.value for zone in zones] == ([letter.ljust(length)] if length else [])


def test_the_issn_position_follows_the_record_type(intermarc):
    with_issn = "00000c01s 2200000  345a "
    assert with_types(with_issn, intermarc, None, "COL")[19] == "3"
    assert with_types(with_issn, intermarc, None, "MON")[19] == " "


@pytest.mark.parametrize(("record_type", "letter", "tag"), [("ORG", "c", "110"), ("PEP", "p", "100")])
def test_a_name_is_enough_for_an_authority(intermarc, record_type, letter, tag):
    definitions = intermarc.authorities
    record = new_record(definitions, None, record_type, TODAY)
    assert record.guide == f"00000n1 a{letter}2200000   45  "
    assert [(zone.tag, zone.value) for zone in record.zones] == [("008", "310203".ljust(65)), (tag, None)]
    named = with_only(record, tag, ("w", definitions.zones[tag].by_code["w"].default), ("a", "Nom"))
    assert validate(named, definitions, Mode.CURRENT) == []
