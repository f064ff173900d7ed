"""What the shipped tables call usual."""

import re
from dataclasses import replace

import pytest

from catalog.definitions.shipped import FIXTURES, shipped_definitions
from catalog.marc.findings import Mode
from catalog.marc.folding import plain
from catalog.marc.scope import Scope
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.new_types import with_column
from catalog.marc.tables.rows import printed_name
from catalog.marc.tables.usual_rows import UsualRow
from catalog.marc.validation import validate
from tests.marc.judging import typed


@pytest.fixture(params=sorted(path.parent.name for path in FIXTURES.glob("*/usual.toml")))
def definitions(request):
    return shipped_definitions()[request.param]


def scopes(definitions):
    record_types = [row.code for row in definitions.record_types] or [None]
    return [
        Scope(definitions, row.code, code, Mode.CURRENT) for row in definitions.document_types for code in record_types
    ]


def test_every_usual_zone_has_help_and_an_example(definitions):
    for scope in scopes(definitions):
        for table in definitions.entry_zones:
            if (usual := scope.usual(table)) or scope.starts_with(table):
                assert len(set(plain(table.help).split()) - set(plain(table.label).split())) >= 3, table.tag
                assert usual and usual.example, (table.tag, scope.key)


def test_usages_name_only_what_exists(definitions):
    for table in definitions.entry_zones:
        names = {printed_name(row) for row in (*table.indicators, *table.positions, *table.subfields)}
        for row in table.usual:
            assert all(map(definitions.record_type, row.record_types)), table.tag
            assert all(map(definitions.document_type, row.document_types)), table.tag
            assert {
                *row.defaults,
                *(f"${code}" for code in row.subfields),
                *re.findall(r"\$\w", row.example),
            } <= names, table.tag


def test_defaults_and_examples_take_their_codes_from_the_lists(definitions):
    for table in definitions.entry_zones:
        for row in table.usual:
            for name, value in [*row.defaults.items(), *re.findall(r"(\$\w) ([^$]*[^$ ])", row.example)]:
                if value and name.startswith("$") and (code_list := table.by_code[name[1]].code_list):
                    assert value in definitions.code_lists[code_list].by_code, (table.tag, name)


def test_a_default_that_does_not_fit_is_refused(intermarc):
    table = replace(intermarc.zones["100"], usual=(UsualRow(defaults={"$4": "22", "~2": "9", "$é": "x"}),))
    assert [(each.code, each.detail) for each in problems(table, intermarc)] == [
        ("badDefault", "9"),
        ("badDefault", "22"),
    ]


def test_a_new_document_type_has_the_usages_of_its_model(intermarc):
    table = with_column(intermarc.zones["042"], "GLO", "CP")
    assert Scope(intermarc, "GLO", "MON", Mode.CURRENT).starts_with(table)
    assert table.usual[0] == intermarc.zones["042"].usual[0]


@pytest.mark.parametrize(
    ("document_type", "lines", "expected"),
    [
        ("MSM", ["041 9# $a fre"], [("error", "invalidIndicator")]),
        ("IMP", ["041 9# $a fre"], [("warning", "invalidIndicator")]),
        ("IA", ["243 1# $a Essai", "245 1# $a Essai", "350 ## $a Titre forgé"], [("error", "excludedField")]),
        ("IA", ["243 1# $a Essai"], [("error", "missingCompanionField")]),
        ("MSM", ["243 1# $a Essai", "245 1# $a Essai"], []),
        ("IMP", ["040 ## $a xx $a yy $a xk", "041 0# $a mmm $a grp"], []),
        ("IMP", ["700 ## $3 1 $1 ISNI0000000123456789 $w .0..b..... $a Sand $4 0070"], []),
    ],
)
def test_a_rule_is_as_sure_as_the_manual_that_it_was_read_in(intermarc, document_type, lines, expected):
    findings = validate(typed(intermarc, *lines, document_type=document_type), intermarc, Mode.CURRENT)
    tags = {line[:3] for line in lines}
    assert [(each.severity, each.code) for each in findings if each.tag in tags] == expected


def test_the_local_codes_of_the_bnf_stay_out_of_marc_21():
    definitions = shipped_definitions()["marc21"]
    language = next(row for row in definitions.zones["008"].positions if row.role == "language")
    assert {"fre", "mmm", "grp"} & definitions.code_lists[language.code_list].by_code.keys() == {"fre"}


@pytest.mark.parametrize("mode", Mode)
def test_only_current_cataloguing_is_asked_for_a_content_type(intermarc, mode):
    findings = validate(typed(intermarc, "245 1# $a Revue"), intermarc, mode)
    assert [each.severity for each in findings if each.tag == "051"] == ["warning"] * (mode == Mode.CURRENT)
