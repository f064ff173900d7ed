"""What holds for any zone: sureness, places, check digits, control characters, and no failure on any record."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.definitions.shipped import shipped_definitions
from catalog.marc.findings import Context, Mode
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.validation import validate
from catalog.marc.validation.values import CONTROL_CHARACTERS
from catalog.records.columns import title_of
from catalog.search import sort_title
from catalog.wording.findings import CODES, describe, locate
from tests.marc.judging import judge, summary, with_tables
from tests.sample_records import PER_GUIDE, authority, record

FAULTY_753S = ("753 97 $b x $d 1 $d 2 $w 2...bz....", "753 ## $a Вестник")


@pytest.mark.parametrize(
    ("source", "severity"),
    [("published", "error"), ("documented", "error"), ("local", "error"), ("inferred", "warning")],
)
def test_the_source_of_a_zone_decides_how_grave_its_faults_are(intermarc, source, severity):
    definitions = with_tables(intermarc, replace(intermarc.zones["753"], source=source))
    assert judge(definitions, *FAULTY_753S, document_type="SON") == [
        f"{severity} {fault}"
        for fault in (
            "invalidIndicator 753 ind. 1",
            "forbiddenIndicator 753 ind. 2",
            "nonrepeatableSubfield 753 $d",
            "reservedPosition 753 $w/00",
            "invalidPosition 753 $w/05",
            "missingSubfield 753 $a",
            "subfieldNeedsIndicator 753 $b",
            "uncodedParallelForm 753 $w (2)",
        )
    ]


@pytest.mark.parametrize(
    ("zone_source", "row_source", "severity"),
    [("inferred", "documented", "error"), ("published", "inferred", "warning")],
)
def test_a_row_or_a_rule_may_have_its_own_source(intermarc, zone_source, row_source, severity):
    table = intermarc.zones["753"]
    subfields, rules = (
        tuple(replace(row, source=row_source) for row in rows) for rows in (table.subfields, table.rules)
    )
    definitions = with_tables(intermarc, replace(table, source=zone_source, subfields=subfields, rules=rules))
    assert judge(definitions, "753 ## $b x") == [
        f"{severity} missingSubfield 753 $a",
        f"{severity} subfieldNeedsIndicator 753 $b",
    ]


def test_findings_are_placed_and_come_in_the_order_of_the_record(intermarc):
    lines = ("753 ## $a A", "ZZZ ## $a x", "753 ## $a B $d 1 $k K $d 2", "730 ## $3 1 $4 3250 $4 32")
    findings = validate(record(*lines, guide=PER_GUIDE[:22] + "? "), intermarc, Mode.CURRENT)
    assert [(each.tag, each.zone_index, each.occurrence, each.subfield_index) for each in findings[2:5]] == [
        ("ZZZ", 1, 1, None),
        ("753", 2, 2, 3),
        ("730", 3, 1, 2),
    ]
    assert [summary(each) for each in findings[:2]] == [
        "warning invalidPosition Guide/22",
        "warning unknownDocumentType Guide",
    ]
    assert {each.code for each in findings[5:]} == {"missingField"}


def test_a_title_given_by_the_cataloguer_stands_in_for_245(intermarc):
    def lacks_title(marc):
        return "warning missingField 245" in map(summary, validate(marc, intermarc, Mode.CURRENT))

    given_title = record("243 1# $a Le |Port")
    assert lacks_title(record())
    assert not lacks_title(given_title)
    assert (title_of(given_title, intermarc), sort_title(given_title, intermarc)) == ("Le Port", "port")
    assert title_of(record("243 1# $a Port", "245 1# $a Marine"), intermarc) == "Marine"


@pytest.mark.parametrize(
    ("tag", "right", "wrong"),
    [
        ("022 1#", ["0035-1288", "00351288", "2434-561X", "2434-561x"], ["0035-1289", "0035-128", "aucun"]),
        ("020 ##", ["207036822X", "978-2-07-036822-8 (br.)"], ["978-2-07-036822-9", "2-07-036822", "0035-1288"]),
    ],
)
def test_check_digits(intermarc, tag, right, wrong):
    for number in right + wrong:
        found = judge(intermarc, f"{tag} $a {number}", record_type="PER" if tag[:3] == "022" else "MON")
        assert [each.split()[1] for each in found] == ["invalidCheckDigit"] * (number in wrong), number


@pytest.mark.parametrize("character", "\x00\t\n\r\x0b\x1d\x1e\x1f\x7f\ud800\uffff", ids=ascii)
def test_fault_13_a_control_character_is_an_error_whatever_is_known_of_the_zone(intermarc, character):
    lines = (f"753 ## $a A{character}B", f"ZZZ ## $a A{character}", f"ZZY #{character} $a A", f"002 {character}")
    found = [each for each in judge(intermarc, *lines) if "controlCharacter" in each]
    assert found == [f"error controlCharacter {place}" for place in ("753 $a", "ZZZ $a", "ZZY", "002")]


def test_joiners_direction_marks_and_hard_spaces_are_text(intermarc):
    assert judge(intermarc, "753 ## $a A\u00a0B\u202fC\u200dD\u200fE\u0088F\u0089") == []


TEXTS = st.one_of(
    st.text(st.characters(), max_size=12),
    st.text(" .2bcra\x00\ud800%", min_size=10, max_size=10),
    st.text(" azo|", min_size=40, max_size=46),
    st.sampled_from(["", " ", "1", "2", "3", "Вестник", "3250", "....c.rus.", "%(code)s"]),
)
CODED_SUBFIELDS = st.lists(st.tuples(st.sampled_from([*"abdw1346xé$", "", "ab"]), TEXTS), max_size=5).map(tuple)
TAGS = st.sampled_from(
    [
        *[
            "LDR",
            "$w",
            "001",
            "008",
            "009",
            "020",
            "022",
            "100",
            "110",
            "245",
            "247",
            "550",
            "550",
            "730",
            "753",
            "753",
            "999",
        ],
        "",
    ]
)
ZONES = st.builds(Zone, TAGS, st.text(" 0157\x1f", max_size=3), CODED_SUBFIELDS, st.none() | st.none() | TEXTS)
GUIDES = st.sampled_from([PER_GUIDE, "00000nas a2200000 i 4500"]) | st.text(" 1acgmosvz", min_size=23, max_size=25)


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(GUIDES | TEXTS, st.lists(ZONES, max_size=6), st.sampled_from(Mode))
def test_any_record_gets_findings_that_can_be_placed_and_worded(guide, zones, mode):
    marc = MarcRecord(guide, tuple(zones))
    context = Context({"1": authority("1", "110 ## $a Buda $d 1950"), "2": marc, "3": authority("3")})
    for definitions in shipped_definitions().values():
        for finding in validate(marc, definitions, mode, context):
            assert finding.code in CODES
            assert not CONTROL_CHARACTERS.search(describe(finding, definitions))
            assert locate(finding).startswith(finding.tag.replace("LDR", "Guide"))
            if finding.zone_index is not None:
                assert zones[finding.zone_index].tag == finding.tag
            if finding.subfield_index is not None:
                assert zones[finding.zone_index].subfields[finding.subfield_index][0] == finding.subfield
