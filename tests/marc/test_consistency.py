from dataclasses import replace

import pytest

from catalog.definitions.shipped import shipped_definitions
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.rows import IndicatorRow, PositionRow, RuleRow, SubfieldRow, ValueRow, ZoneTable
from catalog.table_edits.wording import describe_problem


def test_every_shipped_table_is_consistent():
    found = [
        f"{code} {describe_problem(problem, tag)}"
        for code, definitions in shipped_definitions().items()
        for tag, table in definitions.zones.items()
        for problem in problems(table, definitions)
    ]
    assert found == []


def zone(**fields):
    return ZoneTable(**{"tag": "990", "subfields": (SubfieldRow(code="a"),), **fields})


def coded(*positions, length=4):
    return zone(subfields=(SubfieldRow(code="a", length=length, positions=positions),))


def indicator(status, *values, **fields):
    rows = tuple(ValueRow(value=str(index), statuses={"IMP": each}) for index, each in enumerate(values))
    return (IndicatorRow(number=1, statuses={"IMP": status}, values=rows, **fields),)


def needs(subfield="a", **fields):
    return (
        RuleRow(kind="subfield_needs_indicator", subfield=subfield, **{"indicator": 1, "values": ("0",), **fields}),
    )


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (zone(tag="99"), "badTag"),
        (zone(tag="009"), "controlZoneWithSubfields"),
        (zone(positions=(PositionRow(start=0, end=0),)), "dataZoneWithPositions"),
        (ZoneTable(tag="LDR", length=25), "guideLength"),
        (zone(tag="$x"), "emptyReference"),
        (zone(record_types=("XYZ",)), "unknownRecordType"),
        (zone(indexed_as="colour"), "badChoice"),
        (zone(label="a\x00b"), "controlCharacter"),
        (zone(statuses={"IMP": "X"}), "badStatus"),
        (zone(link_type="ORG"), "halfLink"),
        (zone(link_type="ORG", link_subfield="3"), "missingLinkSubfield"),
        (zone(link_type="XYZ", link_subfield="a"), "unknownAuthorityType"),
        (zone(subfields=(SubfieldRow(code="a"), SubfieldRow(code="a"))), "duplicateRow"),
        (zone(subfields=(SubfieldRow(code="é"),)), "badSubfieldCode"),
        (zone(subfields=(SubfieldRow(code="a", code_list="none"),)), "unknownCodeList"),
        (zone(subfields=(SubfieldRow(code="a", positions_from="$x"),)), "unknownReference"),
        (zone(subfields=(SubfieldRow(code="a", length=4, default="12"),)), "badDefault"),
        (coded(PositionRow(start=2, end=1)), "badPosition"),
        (coded(PositionRow(start=3, end=4)), "positionPastEnd"),
        (coded(PositionRow(start=0, end=1), PositionRow(start=1, end=2)), "overlappingPositions"),
        (coded(PositionRow(start=0, end=0, values=(ValueRow(value="ab"),))), "badValueWidth"),
        (zone(indicators=indicator("O", "I", "I")), "noAllowedValue"),
        (zone(indicators=indicator("O", "C")), "noAllowedValue"),
        (zone(indicators=indicator("O")), "noAllowedValue"),
        (zone(indicators=indicator("A", "A", default="5")), "badDefault"),
        (zone(indicators=indicator("A", "A"), rules=needs("b")), "ruleNamesMissingSubfield"),
        (zone(indicators=indicator("A", "A"), rules=needs(indicator=2)), "ruleNamesMissingIndicator"),
        (zone(indicators=indicator("A", "A"), rules=needs(values=("7",))), "ruleNamesMissingValue"),
        (zone(indicators=indicator("A", "A"), rules=needs(values=())), "incompleteRule"),
        (
            zone(rules=(RuleRow(kind="needs_zone", other_tag="7XX", position="03", values=("a",)),)),
            "ruleNamesMissingPosition",
        ),
    ],
)
def test_an_inconsistent_table_has_one_worded_reason(intermarc, table, code):
    [problem] = problems(table, intermarc)
    assert problem.code == code
    assert describe_problem(problem, table.tag).startswith(table.tag)


def test_positions_may_share_characters_when_no_type_has_both(intermarc):
    columns = [row.code for row in intermarc.document_types]
    printed = PositionRow(start=0, end=1, statuses=dict.fromkeys(columns, "I") | {"IMP": "A"})
    others = PositionRow(start=1, end=2, statuses=dict.fromkeys(columns, "A") | {"IMP": "I"})
    assert problems(coded(printed, others), intermarc) == []
    [problem] = problems(coded(replace(printed, statuses=printed.statuses | {"SON": "F"}), others), intermarc)
    assert "990, $a, position 01-02" in describe_problem(problem, "990")
    assert "chevauche la position 00-01 pour SON." in describe_problem(problem, "990")


def test_a_required_indicator_needs_no_value_where_its_zone_is_forbidden(intermarc):
    assert problems(zone(statuses={"IMP": "I"}, indicators=indicator("O", "I")), intermarc) == []
