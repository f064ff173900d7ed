"""What makes a table unusable. `catalog.table_edits.wording.describe_problem` words it."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from catalog.marc.punctuation import VALUE_MARK
from catalog.marc.record import GUIDE_LENGTH, GUIDE_TAG, MAX_ZONE_BYTES, is_control_tag
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.isbd_rows import Area, IsbdRow
from catalog.marc.tables.link_rows import ROLE_FIELDS, SAME_TYPE, LinkKind, LinkRole, LinkRow
from catalog.marc.tables.rows import (
    CheckDigit,
    ChoiceRow,
    CodedRow,
    Index,
    IndicatorRow,
    PositionRow,
    Role,
    Row,
    RuleRow,
    Source,
    Status,
    SubfieldRow,
    ZoneTable,
    printed_name,
)
from catalog.marc.tables.tree import Place, cells, children, walk
from catalog.marc.tables.usual_rows import UsualRow
from catalog.marc.validation.rules import KINDS, Holds, Parameter

TAG = re.compile(r"[0-9A-Za-z]{3}|\$[0-9A-Za-z]")
MAX_POSITIONS = 300
_MAX_CODES = 64
_SUBFIELD_CODE = re.compile(r"[!-~]")
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
_LETTERS = frozenset(Status)
_CHOICES: dict[str, Container[Any]] = {
    "source": {"", *Source},
    "role": {"", *Role},
    "indexed_as": {"", *Index},
    "check_digit": {"", *CheckDigit},
    "area": set(Area),
    "kind": KINDS,
    "link_kind": {"", *LinkKind} - {LinkKind.PART},
    "severity": {"error", "warning", "note"},
    "number": {1, 2},
    "indicator": {None, 1, 2},
    "nonfiling_indicator": {None, 1, 2},
    "transferred_indicator": {None, 1, 2},
}


class Problem(NamedTuple):
    code: str
    place: Place = ()
    detail: str = ""  # the thing at fault; its meaning depends on the code
    field: str = ""
    document_types: tuple[str, ...] = ()


def problems(table: ZoneTable, definitions: Definitions) -> list[Problem]:
    """`definitions` is the format that the table is for; it need not hold the table yet."""
    found = list(_zone(table, definitions))
    columns = [row.code for row in definitions.document_types]
    rows = dict(walk(table))
    for place, row in rows.items():
        found += _cells(row, place, definitions)
        if isinstance(row, RuleRow):
            found += _rule(row, place, table, definitions)
        elif isinstance(row, LinkRow):
            found += _link(row, place, table, definitions)
        elif isinstance(row, IsbdRow):
            found += _isbd(row, place)
        elif isinstance(row, UsualRow):
            found += _usual(row, place, table, definitions)
        elif isinstance(row, ChoiceRow):
            parents = [rows[place[:depth]] for depth in range(len(place))]
            found += _choice(row, place, parents, columns)
        elif isinstance(row, CodedRow):
            found += _positions(row, place, columns)
        if isinstance(row, SubfieldRow):
            found += _subfield(row, place, definitions)
    return found


def _zone(table: ZoneTable, definitions: Definitions) -> Iterator[Problem]:
    if not TAG.fullmatch(table.tag):
        yield Problem("badTag", detail=table.tag)
    if table.tag == GUIDE_TAG or is_control_tag(table.tag):
        if table.indicators or table.subfields:
            yield Problem("controlZoneWithSubfields")
    elif table.positions:
        yield Problem("dataZoneWithPositions")
    if table.tag == GUIDE_TAG and table.length not in (None, GUIDE_LENGTH):
        yield Problem("guideLength")
    if table.is_reference and (len(table.subfields) != 1 or not table.subfields[0].positions):
        yield Problem("emptyReference")
    yield from _record_types(table.record_types, (), definitions)
    for name in ("indexed_subfields", "transferred_subfields", "refused_usage", "link_subfield"):
        if len(getattr(table, name)) > (1 if name == "link_subfield" else _MAX_CODES):
            yield Problem("badChoice", detail=getattr(table, name), field=name)
    if bool(table.targets) != bool(table.link_subfield):
        yield Problem("halfLink")
    if table.link_subfield and table.link_subfield not in table.by_code:
        yield Problem("missingLinkSubfield", detail=table.link_subfield)
    if table.link_type:
        yield from _target_type(table.link_type, (), table, definitions)


def _target_type(code: str, place: Place, table: ZoneTable, definitions: Definitions) -> Iterator[Problem]:
    authorities = definitions if definitions.is_authority else definitions.authorities
    if not table.names_authority:
        yield from _record_types([code], place, definitions)
    elif not (authorities and authorities.record_type(code)):
        yield Problem("unknownAuthorityType", place, code)


def _link(row: LinkRow, place: Place, table: ZoneTable, definitions: Definitions) -> Iterator[Problem]:
    if row.role not in ROLE_FIELDS:
        yield Problem("badChoice", place, row.role, "role")
    elif row.role != LinkRole.TARGET and not getattr(row, needed := ROLE_FIELDS[row.role][0]):
        yield Problem("incompleteLinkRow", place, field=needed)
    if row.record_type not in ("", SAME_TYPE):
        yield from _target_type(row.record_type, place, table, definitions)
    if row.tag and not re.fullmatch("[0-9A-Za-z]{3}", row.tag):
        yield Problem("badTag", place, row.tag)
    for name, longest in (("subfield", 1), ("indicators", 2), ("other_indicators", 2)):
        if len(getattr(row, name)) > longest:
            yield Problem("badChoice", place, getattr(row, name), name)


def _isbd(row: IsbdRow, place: Place) -> Iterator[Problem]:
    if len(row.indicators) > 2:
        yield Problem("badChoice", place, row.indicators, "indicators")
    if row.frame and row.frame.count(VALUE_MARK) != 1:
        yield Problem("frameWithoutText", place)


def _usual(row: UsualRow, place: Place, table: ZoneTable, definitions: Definitions) -> Iterator[Problem]:
    """A type or a row that is named and does not exist is no fault: it is never asked for."""
    rows: list[IndicatorRow | PositionRow | SubfieldRow] = [*table.indicators, *table.positions, *table.subfields]
    for each in rows:
        if (default := row.defaults.get(printed_name(each))) and not _fits(default, each, definitions):
            yield Problem("badDefault", place, default)


def _fits(default: str, row: IndicatorRow | PositionRow | SubfieldRow, definitions: Definitions) -> bool:
    if isinstance(row, SubfieldRow):
        return (definitions.layout(row) or row).length in (None, len(default))
    is_listed = row.partial or not row.values or set(default) <= row.by_value.keys() or default in row.by_value
    return is_listed and len(default) in (1, row.width if isinstance(row, PositionRow) else 1)


def _record_types(codes: Sequence[str], place: Place, definitions: Definitions) -> Iterator[Problem]:
    return (Problem("unknownRecordType", place, code) for code in codes if not definitions.record_type(code))


def _cells(row: Any, place: Place, definitions: Definitions) -> Iterator[Problem]:
    kind: Any = type(row)
    for name in cells(kind):
        value = getattr(row, name)
        if name in _CHOICES and kind is not LinkRow and value not in _CHOICES[name]:
            yield Problem("badChoice", place, str(value), name)
        elif _UNSTORABLE.search(_text_of(value)):
            yield Problem("controlCharacter", place, field=name)
    if place and place[-1].rank and not isinstance(row, PositionRow | RuleRow | UsualRow):
        yield Problem("duplicateRow", place)
    if isinstance(row, Row) and not _LETTERS.issuperset(row.statuses.values()):
        wrong = {column: letter for column, letter in row.statuses.items() if letter not in _LETTERS}
        yield Problem("badStatus", place, next(iter(wrong.values())), document_types=tuple(wrong))
    if (name := getattr(row, "code_list", "")) and name not in definitions.code_lists:
        yield Problem("unknownCodeList", place, name)


def _text_of(cell: Any) -> str:
    parts = [*cell, *cell.values()] if isinstance(cell, Mapping) else cell if isinstance(cell, tuple) else [cell]
    return "".join(part for part in parts if isinstance(part, str))


def _subfield(row: SubfieldRow, place: Place, definitions: Definitions) -> Iterator[Problem]:
    if not _SUBFIELD_CODE.fullmatch(row.code):
        yield Problem("badSubfieldCode", place)
    if row.positions_from and row.positions:
        yield Problem("positionsTwice", place, row.positions_from)
    elif row.positions_from and not (row.positions_from.startswith("$") and definitions.layout(row)):
        yield Problem("unknownReference", place, row.positions_from)
    length = (definitions.layout(row) or row).length
    if row.default and length and len(row.default) != length:
        yield Problem("badDefault", place, row.default)


def _positions(row: CodedRow, place: Place, columns: Sequence[str]) -> Iterator[Problem]:
    if row.length is not None and not 0 < row.length <= MAX_ZONE_BYTES:
        yield Problem("badChoice", place, str(row.length), "length")
    if len(row.filler) != 1:
        yield Problem("badChoice", place, row.filler, "filler")
    if len(row.positions) > MAX_POSITIONS:
        yield Problem("tooManyPositions", place, str(MAX_POSITIONS))
        return
    positions = children(row, "positions")
    for step, position in positions.items():
        if not 0 <= position.start <= position.end < MAX_ZONE_BYTES:
            yield Problem("badPosition", (*place, step))
        elif row.length and position.end >= row.length:
            yield Problem("positionPastEnd", (*place, step), str(row.length))
    for (_step, one), (step, other) in combinations(positions.items(), 2):
        if one.start <= other.end and other.start <= one.end and (shared := _allowing([one, other], columns)):
            yield Problem("overlappingPositions", (*place, step), one.name, document_types=shared)


def _allowing(rows: Sequence[Row], columns: Sequence[str]) -> tuple[str, ...]:
    """The document types in which none of these rows is forbidden."""
    return tuple(column for column in columns if all(row.status(column) != Status.FORBIDDEN for row in rows))


def _choice(row: ChoiceRow, place: Place, parents: Sequence[Row], columns: Sequence[str]) -> Iterator[Problem]:
    width = row.width if isinstance(row, PositionRow) else 1
    for step, value in children(row, "values").items():
        # One character in a wider position is a code that may be repeated, as in MARC 21's 008/18-21.
        if len(value.value) not in (1, width):
            yield Problem("badValueWidth", (*place, step), str(width))
    if row.default and len(row.default) not in (1, width):
        yield Problem("badDefault", place, row.default)
    if (
        row.partial
        or not (row.values or isinstance(row, IndicatorRow))
        or (isinstance(row, PositionRow) and row.code_list)
    ):
        return
    if row.default and row.values and not (row.default in row.by_value or set(row.default) <= row.by_value.keys()):
        yield Problem("badDefault", place, row.default)
    required = [column for column in _allowing(parents, columns) if row.status(column) == Status.REQUIRED]
    if stuck := tuple(column for column in required if not _has_a_value(row, parents, column)):
        yield Problem("noAllowedValue", place, document_types=stuck)


def _has_a_value(row: ChoiceRow, parents: Sequence[Row], column: str) -> bool:
    loaded_only = any(parent.status(column) == Status.LOADED for parent in parents)
    refused = {Status.FORBIDDEN} if loaded_only else {Status.FORBIDDEN, Status.LOADED}
    return any(value.status(column) not in refused for value in row.values)


def _rule(rule: RuleRow, place: Place, table: ZoneTable, definitions: Definitions) -> Iterator[Problem]:
    kind = KINDS.get(rule.kind)
    if kind is None:
        return
    yield from (Problem("incompleteRule", place, field=_field(each)) for each in kind.lacking(rule))
    for name in sorted(rule.options.keys() - {each.name for each in kind.parameters}):
        yield Problem("badChoice", place, name, "options")
    for parameter in kind.parameters:
        if parameter.value_in(rule):
            yield from _parameter(parameter, rule, place, table, definitions)


def _field(parameter: Parameter) -> str:
    return parameter.label if parameter.is_option else parameter.name


def _parameter(
    parameter: Parameter, rule: RuleRow, place: Place, table: ZoneTable, definitions: Definitions
) -> Iterator[Problem]:
    value = parameter.value_in(rule)
    match parameter.holds:
        case Holds.SUBFIELD if value not in table.by_code:
            yield Problem("ruleNamesMissingSubfield", place, value)
        case Holds.TAG if not re.fullmatch("[0-9A-Za-z]{3}", value):
            yield Problem("badTag", place, value)
        case Holds.POSITION:
            layout = definitions.layout(table.by_code.get(rule.subfield)) or table
            if all(row.name != value for row in layout.positions):
                yield Problem("ruleNamesMissingPosition", place, value)
        case Holds.INDICATOR if str(value) not in [str(row.number) for row in table.indicators]:
            yield Problem("ruleNamesMissingIndicator", place, str(value))
        case Holds.VALUES if (row := table.indicator(rule.indicator or 0)) and row.values and not row.partial:
            yield from (Problem("ruleNamesMissingValue", place, each) for each in value if each not in row.by_value)
        case Holds.RECORD_TYPES:
            yield from _record_types(value, place, definitions)
        case Holds.CHOICE if value not in parameter.choices:
            yield Problem("badChoice", place, value, _field(parameter))
