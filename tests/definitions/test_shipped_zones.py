import csv
import re
import unicodedata
from difflib import SequenceMatcher

import pytest

from catalog.marc.findings import ERROR, Mode
from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone, is_control_tag
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.rows import Role, Source
from catalog.marc.tables.tree import walk
from catalog.marc.validation import validate
from tests.sample_records import PER_GUIDE, record

MON_GUIDE = "00000n0 m 2200000   45a "


@pytest.fixture(params=["B", "A"])
def letter(request):
    return request.param


@pytest.fixture
def definitions(letter, intermarc):
    return intermarc if letter == "B" else intermarc.authorities


@pytest.fixture
def listed_labels(corpus, letter):
    """(tag, subfield code) -> label. Two-character codes occur in no exchange record, and 009a, 009b… are one zone."""
    with (corpus.parent / "format" / "intermarc-labels.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return {
            (row["tag"].replace("000", GUIDE_TAG), row["subfield"]): row["label"]
            for row in rows
            if row["format"] == letter and len(row["tag"]) == 3 and len(row["subfield"]) < 2
        }


def shipped_labels(definitions):
    labels = {(tag, ""): table.label for tag, table in definitions.zones.items()}
    return labels | {(tag, row.code): row.label for tag, table in definitions.zones.items() for row in table.subfields}


def letters_of(label):
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFD", label.lower().replace("œ", "oe")))


def found(definitions, guide, *lines):
    findings = validate(record(*lines, guide=guide), definitions, Mode.CURRENT)
    return [(finding.severity, finding.code) for finding in findings if finding.zone_index is not None]


def test_every_table_is_consistent(definitions):
    assert {tag: each for tag, table in definitions.zones.items() if (each := problems(table, definitions))} == {}


def test_every_listed_zone_and_subfield_is_shipped(definitions, letter, listed_labels):
    # The published 730 has no $2.
    assert listed_labels.keys() - shipped_labels(definitions).keys() == ({("730", "2")} if letter == "B" else set())


def test_no_zone_is_made_up(definitions, letter, listed_labels):
    unlisted = definitions.zones.keys() - {tag for tag, _ in listed_labels}
    assert unlisted == ({"009", "343", "550", "986", "$w"} if letter == "B" else set())


def test_labels_say_what_the_list_says(definitions, listed_labels):
    shipped = shipped_labels(definitions)
    for key, listed in listed_labels.items():
        if key in shipped and listed != "OK":
            ours, theirs = letters_of(shipped[key]), letters_of(listed)
            assert theirs.startswith(ours) or SequenceMatcher(None, ours, theirs).ratio() > 0.9, key


def test_labels_are_cased_and_accented(definitions):
    damage = re.compile(r"¿|\w\?\w|[Oo] ?euvre|\b(?:[Nn]umero|[EeÉé]lement|Elément|[Ee]dition|liee|autorite|codees)\b")
    for table in definitions.zones.values():
        if table.source != Source.PUBLISHED:
            for _, row in walk(table):
                label = getattr(row, "label", "")
                assert not damage.search(label), (table.tag, label)
                assert not (label.isupper() and " " in label), (table.tag, label)


def test_every_zone_says_how_sure_it_is(definitions):
    assert {table.source for table in definitions.zones.values()} <= set(Source) - {Source.LOCAL}


def test_a_wholly_inferred_zone_never_gives_an_error(definitions):
    guide = definitions.new_guide
    inferred = [
        table
        for table in definitions.entry_zones
        if table.source == Source.INFERRED
        and all(getattr(row, "source", "") in ("", Source.INFERRED) for _, row in walk(table))
    ]
    assert len(inferred) > 100
    for table in inferred:
        if is_control_tag(table.tag):
            zones = [Zone(table.tag, value="!" * (table.length or 1)), Zone(table.tag, value="!")]
        else:
            wrong = tuple((code, text) for code in table.by_code for text in ("!" * 10, "Вестник"))
            zones = [Zone(table.tag, "!!", wrong), Zone(table.tag, "  ", (("a", "Вестник"),)), Zone(table.tag, "  ")]
        findings = validate(MarcRecord(guide, tuple(zones)), definitions, Mode.CURRENT)
        # An authority needs a heading whatever its tables say.
        assert [each for each in findings if each.severity == ERROR and each.tag == table.tag] == []


def test_the_guide_protects_what_the_software_computes(definitions):
    roles = {row.name: row.role for row in definitions.zones[GUIDE_TAG].positions}
    assert {roles[name] for name in ("00-04", "10", "11", "12-16", "20", "21")} == {Role.COMPUTED}
    assert roles["05"] == Role.RECORD_STATUS


def test_every_w_borrows_the_reference_table(definitions):
    plain = {tag for tag, table in definitions.zones.items() if not definitions.layout(table.by_code.get("w"))}
    assert {tag for tag in plain if "w" in definitions.zones[tag].by_code} <= {"699", "930", "999"}


@pytest.mark.parametrize(
    ("link_type", "tags"),
    [
        ("ORG", "110 111 710 711 712 713 719 730 731 732 735 736 737"),
        ("PEP", "100 101 700 701 702 703 709 720 721 722 725 726 727"),
        ("MAR", "723"),
        ("TUT", "141 741"),
        ("TUM", "144 744"),
        ("TIC", "145 745"),
    ],
)
def test_link_zones_take_every_part_of_the_heading_that_they_have_a_place_for(intermarc, link_type, tags):
    tables = [table for table in intermarc.entry_zones if table.link_type == link_type]
    assert [table.tag for table in tables] == tags.split()
    heading = intermarc.authorities.zones[intermarc.authorities.record_type(link_type).heading_tag]
    for table in tables:
        assert table.transferred
        assert table.indexed_as
        shared = (heading.by_code.keys() & table.by_code.keys()) - {table.link_subfield}
        assert set(table.transferred_subfields) == shared, table.tag


def test_a_default_function_is_in_its_list(intermarc):
    rows = [table.by_code["4"] for table in intermarc.entry_zones if table.link_type and "4" in table.by_code]
    assert {row.length for row in rows} == {4}
    assert all(row.default in intermarc.code_lists[row.code_list].by_code for row in rows if row.default)


def test_code_lists_hold_each_code_once(intermarc):
    for code_list in intermarc.code_lists.values():
        assert len(code_list.by_code) == len(code_list.codes), code_list.name


@pytest.mark.parametrize(
    ("index", "tags"),
    [
        ("title", "222 243 245 247 750 753"),
        ("name", "100 110 700"),
        ("publisher", "260 730"),
        ("number", "001 020 022"),
        ("note", "300"),
        ("", "550"),
    ],
)
def test_indexing(intermarc, index, tags):
    assert {intermarc.zones[tag].indexed_as for tag in tags.split()} == {index}


@pytest.mark.parametrize(
    ("guide", "lines", "expected"),
    [
        (PER_GUIDE, ["022 1# $a 0035-1288 $z 0035-1289"], []),
        (PER_GUIDE, ["022 1# $a 0035-1289"], [("warning", "invalidCheckDigit")]),
        (PER_GUIDE, ["022 ## $a 0035-1288"], [("error", "missingCompanionField")]),
        (PER_GUIDE, ["022 ## $a 0035-1288", "210 ## $a Rev."], []),
        (PER_GUIDE, ["222 0# $a Revue"], [("warning", "presenceDisagrees")]),
        (PER_GUIDE, ["780 #0 $3 1 $x 0035-1289"], [("warning", "invalidCheckDigit")]),
        (PER_GUIDE, ["020 ## $a 2-07-036822-X"], [("warning", "wrongRecordType")]),
        (MON_GUIDE, ["020 ## $a 2-07-036822-X $a 978-2-07-036822-8 $z 2-07-036822-1"], []),
        (MON_GUIDE, ["020 ## $a 2-07-036822-1"], [("error", "invalidCheckDigit")]),
        (MON_GUIDE, ["100 ## $3 1 $w .0..b..... $a Sand $4 0070"], []),
        (PER_GUIDE, ["100 ## $3 1 $w .0..b..... $a Sand $4 0070"], [("error", "loadedOnlyField")]),
        (PER_GUIDE, ["245 1# $a Vestnik $w ....barus.", "245 1# $a Вестник $w ....c.rus."], []),
        (PER_GUIDE, ["245 1# $a Un $w ....b.fre.", "245 1# $a One $w ....b.eng."], [("warning", "sameScriptRepeated")]),
        (
            PER_GUIDE,
            ["245 1# $a Vestnik", "245 1# $a Вестник"],
            [("warning", "uncodedRepetition"), ("error", "uncodedParallelForm")],
        ),
        (PER_GUIDE, ["245 1# $a Un", "247 1# $a One $w ....b.eng."], [("error", "subfieldRequiredWithZone")]),
        (PER_GUIDE, ["247 1# $a One"], [("error", "missingSubfield")]),
        (PER_GUIDE, ["260 #1 $a Moskva", "260 #1 $a Москва"], [("warning", "uncodedParallelForm")]),
        (PER_GUIDE, ["300 ## $a Note", "300 ## $a Вестник"], [("warning", "uncodedParallelForm")]),
    ],
)
def test_rules_of_the_other_zones(intermarc, guide, lines, expected):
    assert found(intermarc, guide, *lines) == expected


def test_parallel_headings_may_share_a_script(intermarc):
    authorities = intermarc.authorities
    lines = ["110 ## $w 20..b.fre. $a Suisse", "110 ## $w 20..b.ger. $a Schweiz", "110 ## $w 90..c.rus. $a Швейцария"]
    assert found(authorities, authorities.new_guide, *lines) == []
