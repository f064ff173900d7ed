"""`$w`, position by position. 245 carries it here, since 245 is allowed for all eleven document types."""

import string
from dataclasses import replace

import pytest

from catalog.marc.findings import Mode
from catalog.marc.validation import validate
from tests.marc.judging import DOCUMENT_TYPES, judge, summary, with_tables
from tests.sample_records import authority

PLAIN = "....b.fre."
VALUES = {0: "129", 1: "0123", 2: "cfglop12345", 3: "1234", 5: "abcdmux", 9: "0123"}
FORBIDDEN_FOR_OBJECTS = {2: "cfglop12345", 9: "123"}
RESERVED = (0, 1, 2, 3, 9)
CHARACTERS = string.digits + string.ascii_lowercase + "A-"


def w(position, value):
    return PLAIN[:position] + value + PLAIN[position + len(value) :]


def in_title(definitions, value, **scope):
    return judge(definitions, f"245 1# $a Titre $w {value}", **scope)


@pytest.mark.parametrize("mode", Mode)
@pytest.mark.parametrize("document_type", DOCUMENT_TYPES)
def test_a_blank_follows_its_own_row_and_a_dot_always_passes(intermarc, document_type, mode):
    assert in_title(intermarc, PLAIN, document_type=document_type, mode=mode) == []
    for position in VALUES:
        status = "C" if position == 5 else {"OBJ": "I", "SPE": "A"}.get(document_type, "C")
        code = {"I": "forbiddenPosition", "C": "loadedOnlyPosition" if mode == Mode.CURRENT else ""}.get(status)
        found = in_title(intermarc, w(position, "#"), document_type=document_type, mode=mode)
        assert found == ([f"error {code} 245 $w/{position:02d}"] if code else [])


@pytest.mark.parametrize("document_type", DOCUMENT_TYPES)
def test_values_outside_a_transferred_zone(intermarc, document_type):
    for position, listed in VALUES.items():
        for value in CHARACTERS:
            code = "reservedPosition" if position in RESERVED else "" if value in listed else "invalidPosition"
            found = in_title(intermarc, w(position, value), document_type=document_type, mode=Mode.LOADED)
            assert found == ([f"error {code} 245 $w/{position:02d}"] if code else []), value


@pytest.mark.parametrize("document_type", DOCUMENT_TYPES)
def test_values_in_a_transferred_zone(intermarc, document_type):
    for position, listed in VALUES.items():
        forbidden = FORBIDDEN_FOR_OBJECTS.get(position, "") if document_type == "OBJ" else ""
        for value in CHARACTERS:
            code = "forbiddenPosition" if value in forbidden else "" if value in listed else "invalidPosition"
            line = f"700 ## $3 1 $w {w(position, value)} $a Sand $4 0070"
            found = judge(intermarc, line, document_type=document_type, record_type="MON")
            assert found == ([f"warning {code} 700 $w/{position:02d}"] if code else []), value


@pytest.mark.parametrize(
    ("value", "expected"),
    [("20..b.....", []), ("90..c.rus.", []), ("2153b.fre2", []), ("70..b.....", ["error invalidPosition 110 $w/00"])],
)
def test_an_authority_fills_the_reserved_positions_of_its_heading(intermarc, value, expected):
    findings = validate(authority("10000001", f"110 ## $w {value} $a Buda"), intermarc.authorities, Mode.CURRENT)
    assert [summary(finding) for finding in findings if finding.tag == "110"] == expected


@pytest.mark.parametrize("document_type", DOCUMENT_TYPES)
@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("....c.rus.", []),
        ("....1.chi.", []),
        ("......ger.", []),
        ("....2.fre.", ["warning undefinedCode 245 $w/04"]),
        ("....b.fra.", ["warning undefinedCode 245 $w/06-08"]),
        ("....b.qqq.", ["warning undefinedCode 245 $w/06-08"]),
        ("....b.fr..", ["warning undefinedCode 245 $w/06-08"]),
        *((value, ["error invalidLength 245 $w"]) for value in ("", "###", "....b.fre", "....b.fre.#", "#....b.fre.")),
    ],
)
def test_script_language_and_length(intermarc, document_type, value, expected):
    assert in_title(intermarc, value, document_type=document_type) == expected


@pytest.mark.parametrize("mode", Mode)
@pytest.mark.parametrize("document_type", DOCUMENT_TYPES)
def test_only_a_performance_needs_the_language(intermarc, document_type, mode):
    missing = ["error missingPosition 245 $w/06-08"] if document_type == "SPE" else []
    assert in_title(intermarc, "..........", document_type=document_type, mode=mode) == missing
    blank = ["warning undefinedCode 245 $w/06-08"] if mode == Mode.CURRENT else []
    assert in_title(intermarc, "....b.###.", document_type=document_type, mode=mode) == (missing or blank)


@pytest.mark.parametrize(
    ("value", "document_type", "fault"),
    [
        ("2...b.fre.", "IMP", "reservedPosition {} $w/00"),
        ("....bzfre.", "IMP", "invalidPosition {} $w/05"),
        ("....b#fre.", "IMP", "loadedOnlyPosition {} $w/05"),
        ("....b.fre#", "OBJ", "forbiddenPosition {} $w/09"),
        ("....b.....", "SPE", "missingPosition {} $w/06-08"),
        ("....b", "IMP", "invalidLength {} $w"),
    ],
)
def test_the_same_statuses_hold_in_an_inferred_zone_as_warnings(intermarc, value, document_type, fault):
    for tag, severity in [("245", "error"), ("247", "warning")]:
        found = judge(intermarc, f"{tag} 1# $a Titre $w {value}", document_type=document_type)
        assert found == [f"{severity} {fault.format(tag)}"]


@pytest.mark.parametrize("tag", ["550", "753"])
def test_the_published_zones_lock_the_reserved_positions(intermarc, tag):
    found = judge(intermarc, f"{tag} ## $a Titre $w 2153b.fre2", mode=Mode.RETROSPECTIVE)
    assert found == [f"error reservedPosition {tag} $w/{position:02d}" for position in RESERVED]


def test_borrowed_positions_are_no_surer_than_their_own_table(intermarc):
    unsure = with_tables(intermarc, replace(intermarc.zones["$w"], source="inferred"))
    assert judge(unsure, "753 ## $a Titre $w ....bzfre.") == ["warning invalidPosition 753 $w/05"]
