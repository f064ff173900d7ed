"""One Avram 0.9.6 schema for one document type: Avram has no room for a status by type."""

from typing import Any

from catalog.marc.findings import Mode
from catalog.marc.record import GUIDE_TAG, is_control_tag
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import CodeListTable, Definitions
from catalog.marc.tables.rows import (
    ChoiceRow,
    CodedRow,
    IndicatorRow,
    PositionRow,
    Role,
    Row,
    Status,
    SubfieldRow,
    ZoneTable,
)

Json = dict[str, Any]

PROFILE = "urn:bordereau:"
# `languages@3` is the list `languages` as a position of three characters holds it: padded, and perhaps left unset.
WIDTH_MARK = "@"


def avram_schema(tables: list[ZoneTable], definitions: Definitions, document_type: str) -> Json:
    writer = _Writer(Scope(definitions, document_type, None, Mode.LOADED))
    fields = {table.tag: writer.field(table) for table in tables if writer.allows(table) and not table.is_reference}
    return {
        "$schema": "https://format.gbv.de/schema/avram/schema.json",
        "title": f"{definitions.label} {document_type}",
        "family": "marc",
        "language": "fr",
        "profile": f"{PROFILE}{definitions.code}:{document_type}",
        "fields": fields,
        **({"codelists": writer.code_lists} if writer.code_lists else {}),
    }


def is_required(row: Row, document_type: str) -> bool:
    """A zone that only some record types have cannot be required of every record."""
    return row.status(document_type) == Status.REQUIRED and not getattr(row, "record_types", ())


class _Writer:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.code_lists: dict[str, Json] = {}

    def allows(self, row: Row) -> bool:
        return self.scope.status(row) != Status.FORBIDDEN

    def field(self, table: ZoneTable) -> Json:
        field = {"tag": table.tag, **self._coded(table)}
        if table.help:
            field["description"] = table.help
        if table.tag != GUIDE_TAG and not is_control_tag(table.tag):
            # Left out, an indicator would have to be absent. One that is not known takes any value.
            for number in (1, 2):
                field[f"indicator{number}"] = self._indicator(table.indicator(number) or IndicatorRow(number=number))
            field["subfields"] = {row.code: self._subfield(row) for row in table.subfields if self.allows(row)}
        return field

    def _coded(self, row: CodedRow) -> Json:
        coded = {
            **_labelled(row),
            "repeatable": row.repeatable is not False,
            "required": is_required(row, self.scope.document_type or ""),
        }
        layout = self.scope.definitions.layout(row)
        if length := (layout and layout.length) or row.length:
            coded["pattern"] = f"^.{{{length}}}$"
        if layout:
            positions = filter(self.allows, self.scope.positions(layout))
            coded["positions"] = {position.name: self._position(position, layout) for position in positions}
        return coded

    def _subfield(self, row: SubfieldRow) -> Json:
        subfield = {"code": row.code, **self._coded(row)}
        if code_list := self.scope.definitions.code_lists.get(row.code_list):
            self.code_lists[code_list.name] = _code_list(code_list, 0)
            subfield["codes"] = code_list.name
        return subfield

    def _indicator(self, row: IndicatorRow) -> Json:
        indicator = {"label": row.label} if row.label else {}
        if not self.allows(row):
            return {**indicator, "codes": {" ": {}}}
        return {**indicator, "codes": self._codes(row, [" "])} if row.values else indicator

    def _position(self, row: PositionRow, layout: CodedRow) -> Json:
        position: Json = {**({"label": row.label} if row.label else {}), "start": row.start, "end": row.end}
        unset = [each * row.width for each in dict.fromkeys((layout.filler, " "))]
        if code_list := self.scope.definitions.code_lists.get(row.code_list):
            name = position["codes"] = f"{code_list.name}{WIDTH_MARK}{row.width}"
            listed = self.code_lists.setdefault(name, _code_list(code_list, row.width))["codes"]
            listed.update({code: codes for code, codes in self._codes(row, unset).items() if code not in listed})
        elif row.values and row.role != Role.COMPUTED:
            codes = self._codes(row, unset)
            is_flags = row.width > 1 and any(len(code) == 1 for code in codes)
            position["flags" if is_flags else "codes"] = _flags(codes) if is_flags else codes
        return position

    def _codes(self, row: ChoiceRow, unset: list[str]) -> Json:
        codes = {value.value: _labelled(value) for value in row.values if self.allows(value)}
        return codes if self.scope.requires(row) else codes | {each: {} for each in unset if each not in row.by_value}


def _labelled(row: Row) -> Json:
    return ({"label": row.label} if row.label else {}) | ({"deprecated": True} if row.obsolete else {})


def _flags(codes: Json) -> Json:
    flags = {code: definition for code, definition in codes.items() if len(code) == 1}
    return flags | {character: {} for code in codes for character in code if character not in flags}


def _code_list(table: CodeListTable, width: int) -> Json:
    return {"title": table.label, "codes": {row.code.ljust(width): {"label": row.label} for row in table.codes}}
