import io
import re

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.definitions.shipped import shipped_definitions
from catalog.marc.tables.rows import PositionRow, RuleRow, SubfieldRow, ValueRow, ZoneTable
from catalog.table_edits.editing import TablesRefused
from catalog.table_files.example import example_rows
from catalog.table_files.exporting import export_tables
from tests.zone_tables import HEADER, imported, plan, shipped_with, with_subfield, without_subfield

FORMULAS = ['=HYPERLINK("x")', "+1+1", "-2+3", "@SUM(A1)", "\t=1+1", "\r=1+1", " =1", "'=1", "a\t=1\n=2", "＝1"]


def exported(table, form="table"):
    return export_tables(shipped_with(table)["intermarc"], form, [table.tag]).data


def zone_saying(words, value="a"):
    position = PositionRow(start=0, end=len(value) - 1, label=words, values=(ValueRow(value=value, label=words),))
    subfields = (SubfieldRow(code="a", label=words, default=words), SubfieldRow(code="=", positions=(position,)))
    return ZoneTable(tag="989", label=words, help=words, subfields=subfields, statuses={"IMP": "O"})


@pytest.mark.parametrize("code", shipped_definitions())
def test_every_shipped_table_reads_back_into_an_empty_format(code):
    definitions = shipped_definitions()[code]
    empty = shipped_with(deleted=definitions.zones, format_code=code)
    result = plan(export_tables(definitions, "table").data, formats=empty, format_code=code)
    assert {table.tag: table for table in result.tables} == definitions.zones
    assert result.notices == []


def test_a_workbook_reads_back(intermarc):
    tags = ["LDR", "008", "753", "$w"]
    result = plan(export_tables(intermarc, "xlsx", tags).data, formats=shipped_with(deleted=tags))
    assert result.tables == [intermarc.zones[tag] for tag in tags]


def test_the_export_is_in_the_published_layout(intermarc):
    rows = [line.split("\t") for line in export_tables(intermarc, "table", ["753"]).data.decode().splitlines()]
    assert rows[0] == [*HEADER, "Aide", "Réglages"]
    assert ["", "", "", "7", "Titre de tranche", "", *"AIIIIIIIIII", "", ""] in rows
    assert ["Cette zone s'applique aux notices PER et COL."] in rows


def test_an_export_replaces_its_zone_whole(intermarc):
    smaller = without_subfield(intermarc.zones["753"], "d")
    assert imported(exported(smaller)) == smaller


def test_an_edited_cell_outweighs_the_exact_text_kept_beside_it():
    table = ZoneTable(tag="989", label="Deux  blancs")
    assert imported(exported(table).replace(b"\tDeux blancs", b"\tAutre")).label == "Autre"


@pytest.mark.parametrize("settings_cell", ["oui", "[]", '{"colour": 1}', '{"length": "4"}', '{"subfields": []}'])
def test_damaged_settings_are_named(intermarc, settings_cell):
    content = exported(intermarc.zones["753"]).replace(b'{"positions_from": "$w"}', settings_cell.encode())
    with pytest.raises(TablesRefused, match="Ligne 25, colonne Réglages"):
        plan(content)


@pytest.mark.parametrize("words", FORMULAS)
def test_no_text_becomes_a_formula(words):
    table = zone_saying(words, value="-")
    content = exported(table)
    assert [cell for cell in re.split(r"[\t\r\n]", content.decode()) if re.match(r'"?\s*[-=+@＝]', cell)] == []
    sheet = openpyxl.load_workbook(io.BytesIO(exported(table, "xlsx"))).active
    assert {cell.data_type for cells in sheet.iter_rows() for cell in cells if cell.value} == {"s"}
    assert imported(content) == imported(exported(table, "xlsx")) == table


TEXTS = st.text(
    st.sampled_from(" \t\n\"'\\$#=0.,;␣é\u0301\xa0\u200b\ufeff") | st.characters(categories=["L", "P", "Z"])
)


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(TEXTS, TEXTS.filter(bool))
def test_any_text_reads_back(words, value):
    table = zone_saying(words, value)
    assert imported(exported(table)) == table


@pytest.mark.parametrize(
    "words", ["INDICATEURS", "Zone fictive", "Cette zone s'applique aux notices PER.", "A", "LibellÃ©"]
)
def test_a_label_is_never_taken_for_part_of_the_layout(words):
    table = ZoneTable(tag="989", label=words, help=words, subfields=(SubfieldRow(code="a", label=words),))
    assert imported(exported(table)) == table


def test_far_positions_and_rules_read_back(intermarc):
    positions = tuple(PositionRow(start=start, end=end) for start, end in [(0, 4), (5, 100), (105, 105)])
    table = with_subfield(zone_saying(""), "a", positions=positions)
    table = ZoneTable(tag="989", subfields=table.subfields, rules=(RuleRow(kind="needs_zone", other_tag="7XX"),))
    assert imported(exported(table)) == table


@pytest.mark.parametrize("code", shipped_definitions())
def test_the_example_imports_in_every_format(code):
    result = plan(example_rows(shipped_definitions()[code]), format_code=code)
    assert (result.zones[0].before, result.tables[0].by_code["c"].length) == (None, 3)
