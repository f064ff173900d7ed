import json
from collections import Counter
from datetime import date

import pytest

from catalog.definitions.shipped import shipped_definitions
from catalog.exchange import read_bytes, write
from catalog.marc.findings import Mode
from catalog.marc.headings import heading_text, headings_of
from catalog.marc.new_records import new_record
from catalog.marc.record import MARC21, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.consistency import problems
from catalog.marc.validation import validate
from catalog.wording.findings import locate
from tests.sample_records import record

TODAY = date(2024, 3, 9)
TYPES = ["BK", "CR", "CF", "MP", "MU", "VM", "MX"]
SERIAL = "00000nas a2200000 i 4500"
BODY = "710 2# $a Club alpin."


@pytest.fixture
def marc21():
    return shipped_definitions()["marc21"]


def found(marc, definitions, tag):
    findings = validate(marc, definitions, Mode.CURRENT)
    return [(each.severity, each.code, locate(each)) for each in findings if each.tag == tag]


@pytest.mark.parametrize("code", ["marc21", "marc21-authority"])
def test_the_tables_are_consistent(code):
    definitions = shipped_definitions()[code]
    assert [problem for table in definitions.zones.values() for problem in problems(table, definitions)] == []


@pytest.mark.parametrize(
    ("codes", "expected"),
    {
        **{"am": "BK", "tm": "BK", "aa": "BK", "as": "CR", "ai": "CR", "ab": "CR", "mm": "CF", "ms": "CF"},
        **{"es": "MP", "fm": "MP", "cm": "MU", "jm": "MU", "gm": "VM", "rm": "VM", "pc": "MX"},
    }.items(),
)
def test_the_leader_gives_the_document_type(marc21, codes, expected):
    assert marc21.document_type_of(SERIAL[:6] + codes + SERIAL[8:]).code == expected


@pytest.mark.parametrize(
    ("document_type", "codes", "fixed"),
    [
        ("BK", "am", "240309suuuu####xx############000#0#####d"),
        ("CR", "as", "240309cuuuu9999xx#uu#########0####0####d"),
        ("CF", "mm", "240309suuuu####xx#########u############d"),
        ("MP", "em", "240309suuuu####xx########a#####0#######d"),
        ("MU", "cm", "240309suuuu####xx#|||##################d"),
        ("VM", "gm", "240309suuuu####xx#---############||####d"),
        ("MX", "pc", "240309suuuu####xx######################d"),
    ],
)
def test_a_new_record_lacks_only_its_text(marc21, document_type, codes, fixed):
    new = new_record(marc21, document_type, None, TODAY)
    assert new.guide == f"00000n{codes} a2200000 i 4500"
    assert new.zones == (
        Zone("008", value=fixed.replace("#", " ")),
        *(Zone("040", "  "), Zone("245", "00"), Zone("264", " 1"), Zone("300", "  ")),
    )
    assert {finding.code for finding in validate(new, marc21, Mode.CURRENT)} <= {"emptyField", "missingSubfield"}


@pytest.mark.parametrize("document_type", TYPES)
@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["550 ## $a Organe du Club alpin.", BODY], []),
        (["550 ## $a Organe du Club.", "550 ## $a Publié avec le Musée.", BODY], []),
        (["550 ## $6 880-01 $8 1\\c $8 2\\c $a Organe du Club. $7 x $7 y", BODY], []),
        (["550 ## $a Publié par le Club, 1974-", BODY], []),
        (["550 ## $a Organe du Club (Paris)", BODY], []),
        (["550 ## $a Organe du Club ?", BODY], []),
        (["550 ## $a Organe de « La Cordée »", BODY], []),
        (["550 ## $a 中国登山协会主办。", BODY], []),
        (["550 ## $a Organe du Club", BODY], [("warning", "missingFinalPunctuation", "550 $a")]),
        (["550 ## $a Organe du Club $7 source.", BODY], [("warning", "missingFinalPunctuation", "550 $a")]),
        (["550 ## $a Un. $a Deux.", BODY], [("error", "nonrepeatableSubfield", "550 $a")]),
        (["550 ## $6 880-01 $6 880-02 $a Un.", BODY], [("error", "nonrepeatableSubfield", "550 $6")]),
        (["550 0# $a Organe du Club.", BODY], [("warning", "deprecatedCode", "550 ind. 1")]),
        (["550 1# $a Organe du Club.", BODY], [("warning", "deprecatedCode", "550 ind. 1")]),
        (["550 2# $a Organe du Club.", BODY], [("error", "invalidIndicator", "550 ind. 1")]),
        (["550 #0 $a Organe du Club.", BODY], [("error", "invalidIndicator", "550 ind. 2")]),
        (["550 ## $a Organe du Club. $z Couverture.", BODY], [("warning", "deprecatedSubfield", "550 $z")]),
        (["550 ## $a Club alpin, $d 1950-1960.", BODY], [("warning", "undefinedSubfield", "550 $d")]),
        (["550 ## $a Organe du Club."], [("note", "missingCompanionField", "550")]),
        (["550 ## $a Organe du Congrès.", "711 2# $a Congrès alpin."], []),
    ],
)
def test_550(marc21, document_type, lines, expected):
    guide = new_record(marc21, document_type, None, TODAY).guide
    assert found(record(*lines, guide=guide, family=MARC21), marc21, "550") == expected


@pytest.mark.parametrize("mode", Mode)
def test_what_is_obsolete_in_550_is_never_offered(marc21, mode):
    table, scope = marc21.zones["550"], Scope.of(SERIAL, marc21, mode)
    assert [row.code for row in table.subfields if scope.offers(row)] == ["a", "6", "7", "8"]
    assert [[row.value for row in scope.offered_values(each)] for each in table.indicators] == [[" "], [" "]]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [([], [("note", "missingField", "264")]), (["260 ## $a Paris"], []), (["264 #1 $a Paris"], [])],
)
def test_260_will_do_for_264(marc21, lines, expected):
    assert found(record(*lines, guide=SERIAL, family=MARC21), marc21, "264") == expected


def test_the_008_is_read_by_document_type(marc21):
    fixed = "008 240309c19509999fr#qr#p#######0###b0fre#d"
    assert found(record(fixed, guide=SERIAL, family=MARC21), marc21, "008") == []
    as_book = record(fixed, guide=SERIAL.replace("as", "am"), family=MARC21)
    assert ("error", "invalidPosition", "008/18-21") in found(as_book, marc21, "008")


def test_a_new_authority_is_one():
    definitions = shipped_definitions()["marc21-authority"]
    new = new_record(definitions, None, None, TODAY)
    assert new.format_code == "marc21-authority"
    assert [(each.code, each.tag) for each in validate(new, definitions, Mode.CURRENT)] == [("missingField", "100")]


@pytest.mark.parametrize("line", ["100 1# $a Nom", "110 2# $a Nom", "151 ## $a Nom"])
def test_any_1xx_is_the_heading_of_an_authority(line):
    definitions = shipped_definitions()["marc21-authority"]
    authority = record("001 n1", line, "410 2# $a Autre", guide=definitions.new_guide, family=MARC21)
    assert [heading_text(zone) for zone in headings_of(authority, definitions)] == ["Nom"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("504 ## $a Bibliogr. p. 12-14.", []),
        ("100 20 $a Garcia Lorca", [("warning", "deprecatedCode")] * 2),
        ("260 0# $a Paris", [("warning", "deprecatedCode")]),
        ("082 ## $a 840", [("warning", "deprecatedCode")]),
        ("440 #0 $a Folio", [("warning", "deprecatedField")]),
        ("100 7# $a Sand", [("error", "invalidIndicator")]),
        *[(f"{tag} ## $a x", [("note", "localUse")]) for tag in ("049", "090", "590", "690", "945")],
        ("650 #0 $a Alpes $9 12", [("note", "localUse")]),
        ("035 9# $a 12", [("note", "localUse")]),
        ("490 5# $a Folio", [("error", "invalidIndicator")]),
        ("553 ## $a x", [("warning", "undefinedField")]),
    ],
)
def test_what_was_once_valid_is_a_warning_and_what_is_local_a_note(marc21, line, expected):
    findings = found(record(line, guide=SERIAL, family=MARC21), marc21, line[:3])
    assert [each[:2] for each in findings] == expected


@pytest.fixture
def avram(corpus):
    return json.loads((corpus.parent / "format" / "marc21-avram.json").read_text(encoding="utf-8"))["fields"]


def test_every_field_and_subfield_of_the_avram_schema_is_known_and_repeats_alike(marc21, avram):
    for tag, field in avram.items():
        table = marc21.zones[tag]
        assert (table.repeatable, bool(table.label)) == (field["repeatable"], True), tag
        for code, subfield in field.get("subfields", {}).items():
            # In 886 these codes may come again, as subfields of the foreign field.
            if len(code) == 1 and tag != "886":
                assert table.by_code[code].repeatable == bool(subfield.get("repeatable")), (tag, code)


def test_a_field_that_the_avram_schema_lacks_is_obsolete_or_embeds_holdings(marc21, avram):
    others = [table.tag for table in marc21.entry_zones if table.tag not in avram and not table.obsolete]
    assert [tag for tag in others if not "841" <= tag <= "878"] == []


def test_every_indicator_value_of_the_avram_schema_is_in_force(marc21, avram):
    for tag, field in avram.items():
        for row in marc21.zones[tag].indicators:
            codes = (field.get(f"indicator{row.number}") or {}).get("codes", {})
            in_force = {value.value for value in row.values if not value.obsolete}
            assert {code for code in codes if len(code) == 1} <= in_force, (tag, row.number)


def test_real_serials_have_no_error_and_come_back_unchanged(marc21, corpus):
    data = (corpus / "gpo-legal-serials-utf8.mrc").read_bytes()
    records = [entry.record for entry in read_bytes(data)]
    assert Counter(marc21.document_type_of(each.guide).code for each in records) == {"CR": 56}
    findings = [finding for each in records for finding in validate(each, marc21, Mode.LOADED)]
    assert Counter((each.code, each.tag) for each in findings if each.severity != "note") == {
        ("undefinedField", "012"): 17,
        ("deprecatedCode", "060"): 2,
    }
    assert b"".join(write(records, "iso2709", pytest.fail)) == data
