"""The record agrees with itself, by the shipped rules."""

from collections import Counter
from dataclasses import replace
from datetime import date

import pytest

from catalog.definitions.shipped import shipped_definitions
from catalog.exchange import read_bytes
from catalog.exchange.text.lines import zone_line
from catalog.marc.corrections import corrected
from catalog.marc.findings import ERROR, Mode
from catalog.marc.new_records import new_record
from catalog.marc.record import MARC21
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.rows import RuleRow
from catalog.marc.validation import validate
from catalog.wording.findings import locate
from tests.marc.judging import typed, with_tables
from tests.sample_records import record

CODES = {
    *("presenceDisagrees", "codeDisagrees", "yearDisagrees", "titleDisagrees", "titleToCopy", "typeDisagrees"),
    *("scriptDisagrees", "parallelLanguagesDiffer"),
}


def fixed(dates="n#####", language="fre"):
    return f"008 240309{dates.ljust(23, '#')}fr{language}#####b######"


def disagreements(marc, definitions):
    return [each for each in validate(marc, definitions, Mode.CURRENT) if each.code in CODES]


def places(marc, definitions):
    return [locate(each) for each in disagreements(marc, definitions)]


def lines_once_corrected(marc, definitions):
    """Return the lines that the fix of the only disagreement writes. It must leave no other."""
    [finding] = disagreements(marc, definitions)
    assert finding.severity != ERROR
    after = corrected(marc, finding)
    assert disagreements(after, definitions) == []
    return [zone_line(zone) for zone in after.zones if zone not in marc.zones]


@pytest.mark.parametrize(
    ("held", "issn", "wanted"), [("1", True, "3"), ("2", True, None), ("3", False, "1"), ("1", False, None)]
)
def test_the_guide_says_whether_there_is_an_issn(intermarc, held, issn, wanted):
    marc = typed(intermarc, "022 1# $a 0035-1288" if issn else "022 1# $d 3 EUR")
    marc = marc._replace(guide=marc.guide[:19] + held + marc.guide[20:])
    assert [corrected(marc, each).guide[19] for each in disagreements(marc, intermarc)] == ([wanted] if wanted else [])


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["222 0# $a Revue"], "222 00 $a Revue"),
        (["222 00 $a Revue", "245 1# $a Revue d’art"], "222 10 $a Revue"),
        (["222 00 $a Revue $b Paris", "245 1# $a Revue"], "222 10 $a Revue $b Paris"),
        (["222 10 $b Paris", "245 1# $a La |Revue $e art $i Sciences"], "222 10 $a La |Revue. Sciences $b Paris"),
        ([fixed(), "260 #1 $d 1995-2003"], fixed("d#1995#2003")),
        ([fixed(), "260 #1 $d [199.]-"], fixed("c#199.")),
        ([fixed("q#1990#1992"), "260 #1 $d impr. 5754, impr. 1994"], fixed("q#1994#1992")),
        ([fixed("c#2001"), "260 #1 $d 1420, 1999"], fixed("c#1999")),
        ([fixed(), "041 1# $a eng $c fre"], fixed(language="eng")),
        ([fixed(), "041 0# $a eng $a ger"], fixed(language="mul")),
        (["051 ## $a prm $b n"], "051 ## $a txt $b n"),
        (["051 ## $a txt $b s"], "051 ## $a txt $b n"),
        (["009 g################"], "009 a" + "#" * 18),
        ([fixed(language="rus"), "245 1# $a Мир $w ....c.fre."], "245 1# $a Мир $w ....c.rus."),
        ([fixed(), "245 1# $a Мир $w ....c.fre."], "245 1# $a Мир $w ....c....."),
        (["245 1# $a Mir $w ....bafre.", "245 1# $a Мир $w ....c.rus."], "245 1# $a Mir $w ....barus."),
        (
            [fixed(language="rus"), "245 1# $a Mir $w ....barus.", "245 1# $a Мир $w ....c.ukr."],
            "245 1# $a Мир $w ....c.rus.",
        ),
    ],
)
def test_a_disagreement_is_mended_in_one_click(intermarc, lines, expected):
    assert lines_once_corrected(typed(intermarc, *lines), intermarc) == [expected]


@pytest.mark.parametrize(
    "lines",
    [
        ["222 00 $a La Revue. Sciences", "245 1# $a La |revue $i Sciences"],
        ["222 00 $a Le Moulin", "245 1# $a [Le Moulin]"],
        ["222 00 $a Bulletin", '245 1# $a Bulletin ["puis" Cahiers]'],
        ["222 10 $a Bulletin", "245 1# $a Bulletin"],
        [fixed("s#1993"), "260 #1 $d prod. 1990", "260 #2 $d 1993"],
        [fixed("s#19.."), "260 #1 $d 1950"],
        [fixed("c#199?"), "260 #1 $d [199-]-"],
        [fixed("q#1990#1995"), "260 #1 $d [ca 1992]"],
        [fixed("d#200?#2003"), "260 #1 $d ?-2003"],
        [fixed("s#2002"), "260 #1 $d MMII"],
        ["008 trop court", "260 #1 $d 1950", "041 1# $a eng"],
        [fixed(), "041 0# $a eng $a fre"],
        [fixed(language="mmm"), "041 0# $a eng $a ger"],
        [fixed(), "041 0# $a en"],
        ["009 m", "009 a", "051 ## $a sti $b s", "051 ## $a txt $b n"],
        ["245 1# $a Mir $w ....barus.", "245 1# $a Мир $w ....c.rus."],
        ["260 #1 $a Paris $w ....b.fre.", "260 #1 $a 北京 $w ....1.chi."],
        ["245 1# $a Кыргыз $w ....c.kir."],
    ],
)
def test_what_agrees_or_cannot_be_judged_is_left_alone(intermarc, lines):
    assert places(typed(intermarc, *lines), intermarc) == []


def test_a_filled_009_of_another_kind_is_kept_beside_the_new_one(intermarc):
    marc = typed(intermarc, "009 gxyz")
    [finding] = disagreements(marc, intermarc)
    assert [zone.value.strip() for zone in corrected(marc, finding).zones] == ["gxyz", "a"]


@pytest.mark.parametrize(
    ("line", "span", "expected"),
    [("264 #1 $c [199-?]", slice(6, 15), "s199u    "), ("041 0# $a engfre", slice(35, 38), "eng")],
)
def test_marc21_has_the_same_rules(line, span, expected):
    definitions = shipped_definitions()["marc21"]
    new = new_record(definitions, "BK", None, date(2024, 3, 9))
    marc = new._replace(zones=(new.first("008"), *record(line, guide=new.guide, family=MARC21).zones))
    [finding] = disagreements(marc, definitions)
    assert corrected(marc, finding).first("008").value[span] == expected


@pytest.mark.parametrize(
    ("format_code", "line", "is_right"),
    [
        ("intermarc", "024 ## $a M-2306-7118-7", True),
        ("intermarc", "024 ## $a 979-0-2306-7118-7 (br.)", True),
        ("intermarc", "024 ## $a M-2306-7118-8", False),
        ("intermarc", "038 ## $a 9782070360024", True),
        ("intermarc", "038 ## $a 9782070360024 51299", True),
        ("intermarc", "038 ## $a 036000291452", True),
        ("intermarc", "038 ## $a 9782070360025", False),
        ("marc21", "024 2# $a M230671187", True),
        ("marc21", "024 3# $a 9782070360025", False),
        ("marc21", "024 8# $a 9782070360025", True),
    ],
)
def test_ismn_and_ean_check_digits(format_code, line, is_right):
    definitions = shipped_definitions()[format_code]
    findings = validate(record(line, guide=definitions.new_guide, family=format_code), definitions, Mode.CURRENT)
    assert ("invalidCheckDigit" not in [each.code for each in findings]) == is_right


@pytest.mark.parametrize(
    "rule",
    [
        RuleRow(kind="code_fits_type", subfield="a", options={"codes": "IMP txt"}),
        RuleRow(kind="code_fits_type", options={"codes": "IMP=txt"}),
        RuleRow(kind="check_digit_by_indicator", subfield="a", indicator=1, options={"numbers": "1=doi"}),
        RuleRow(
            kind="code_tells_presence", other_tag="022", options=dict.fromkeys(["other_subfields", "present"], "a")
        ),
    ],
)
def test_a_rule_that_cannot_be_read_is_refused(intermarc, rule):
    table = replace(intermarc.zones["051"], rules=(rule,))
    assert {each.code for each in problems(table, intermarc)} == {"incompleteRule"}


@pytest.mark.parametrize(("code", "is_called"), [("....c.rus.", True), ("....b.fre.", False)])
def test_needs_zone_reads_a_position_of_a_coded_subfield(intermarc, code, is_called):
    rule = RuleRow(kind="needs_zone", subfield="w", position="04", values=("c",), other_tag="041")
    table = replace(intermarc.zones["753"], rules=(rule,))
    definitions = with_tables(intermarc, table)
    assert problems(table, definitions) == []
    for lines, expected in ([], is_called), (["041 1# $a rus"], False):
        findings = validate(typed(definitions, f"753 ## $a Мир $w {code}", *lines), definitions, Mode.CURRENT)
        assert ("missingCompanionField" in [each.code for each in findings]) == expected


def test_where_only_errors_count_only_rules_that_give_errors_run(intermarc):
    marc = typed(intermarc, "051 ## $a prm")
    assert "typeDisagrees" not in [each.code for each in validate(marc, intermarc, Mode.CURRENT, for_errors=True)]
    table = intermarc.zones["051"]
    rules = tuple(replace(rule, severity=ERROR, source="local") for rule in table.rules)
    strict = with_tables(intermarc, replace(table, rules=rules))
    assert "typeDisagrees" in [each.code for each in validate(marc, strict, Mode.CURRENT, for_errors=True)]


def test_real_records_seldom_disagree_with_themselves(corpus):
    """These are the figures of docs/rules.md."""
    records = {}
    for path in sorted(corpus.rglob("*.*")):
        if path.suffix != ".md" and "unimarc" not in path.name and "diagnostic" not in path.name:
            for marc in filter(None, (getattr(entry, "record", None) for entry in read_bytes(path.read_bytes()))):
                records.setdefault((marc.format_code, marc.identifier or marc), marc)
    formats = shipped_definitions()
    found = (each for marc in records.values() for each in disagreements(marc, formats[marc.format_code]))
    assert Counter(each.code for each in found) == {"yearDisagrees": 6, "titleDisagrees": 3}
