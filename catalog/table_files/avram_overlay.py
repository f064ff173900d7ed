"""Lays a zone of an Avram schema over the zone that is there. A schema says less than a table, so it mostly adds."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from catalog.marc.definitions import Definitions
from catalog.marc.table_rows import row_name
from catalog.marc.tables import ChoiceRow, CodedRow, PositionRow, Row, Source, Status, ValueRow, ZoneTable
from catalog.table_files.avram_reader import Schema
from catalog.table_files.avram_writer import is_required
from catalog.table_files.overlay import allowed_types, clear_of


def overlaid(table: ZoneTable, schema: Schema, definitions: Definitions) -> ZoneTable:
    old = definitions.zones.get(table.tag)
    if old is None:
        return table
    return replace(_Overlay(schema, definitions, old).coded(old, table), help=old.help or table.help)


class _Overlay:
    def __init__(self, schema: Schema, definitions: Definitions, zone: ZoneTable) -> None:
        self.schema, self.definitions = schema, definitions
        # What a schema adds to a published or a local zone must not pass for part of it.
        self.source = "" if zone.source in (Source.DOCUMENTED, Source.INFERRED) else Source.DOCUMENTED.value

    def coded(self, old: Any, new: Any) -> Any:
        row = self._row(old, new)
        # "Not known" is written as repeatable.
        if old.repeatable is not None or not new.repeatable:
            row = replace(row, repeatable=old.repeatable if new.repeatable is None else new.repeatable)
        row = replace(row, statuses=self._statuses(old, new))
        if isinstance(old, ZoneTable):
            indicators = self._rows(old.indicators, [each for each in new.indicators if each.values or each.label])
            row = replace(row, indicators=indicators, subfields=self._rows(old.subfields, new.subfields))
        return row if getattr(old, "positions_from", "") else replace(row, positions=self._positions(old, new))

    def _row(self, old: Any, new: Row) -> Any:
        label = (new.label or old.label) if self.schema.is_french else (old.label or new.label)
        return replace(old, label=label, obsolete=old.obsolete or new.obsolete)

    def _statuses(self, old: Row, new: Row) -> dict[str, str]:
        """Only a schema of one document type is taken to say what that type allows, or no longer requires."""
        statuses = dict(old.statuses)
        is_for_one_type = len(self.schema.document_types) == 1
        for code in self.schema.document_types:
            if old.status(code) == Status.FORBIDDEN:
                statuses.update({code: new.status(code)} if is_for_one_type else {})
            elif new.status(code) == Status.REQUIRED and old.status(code) != Status.REQUIRED:
                statuses[code] = Status.REQUIRED.value
            elif is_for_one_type and is_required(old, code) and new.status(code) != Status.REQUIRED:
                statuses[code] = Status.APPLICABLE.value
        return statuses

    def _rows(self, old: Sequence[Any], new: Sequence[Any]) -> tuple[Any, ...]:
        rows = {row_name(row): row for row in old}
        for row in new:
            known = rows.get(name := row_name(row))
            if known is None:
                rows[name] = replace(row, source=self.source)
            elif isinstance(row, CodedRow):
                rows[name] = self.coded(known, row)
            else:
                rows[name] = self._choice(known, row) if isinstance(row, ChoiceRow) else self._row(known, row)
        return tuple(rows.values())

    def _choice(self, old: Any, new: ChoiceRow) -> Any:
        row = self._row(old, new)
        if isinstance(old, PositionRow) and (old.code_list or old.role):
            return row
        return replace(row, values=self._rows(old.values, [each for each in new.values if _says_more(each, old)]))

    def _positions(self, old: CodedRow, new: CodedRow) -> tuple[PositionRow, ...]:
        """Where the two cut the characters differently, the table's positions stay."""
        rows = list(old.positions)
        for position in new.positions:
            types = allowed_types(position, self.definitions)
            for index, known in enumerate(rows):
                if known.name == position.name and types & allowed_types(known, self.definitions):
                    rows[index] = self._choice(known, _for_types_of(known, position))
        for position in new.positions:
            added = clear_of(position, old.positions, self.definitions)
            if added and not (old.positions and _is_undefined(added)):
                place = next((index for index, row in enumerate(rows) if row.start > added.start), len(rows))
                rows.insert(place, replace(added, source=self.source))
        return tuple(rows)


def _is_undefined(position: PositionRow) -> bool:
    """Nothing can be chosen there, so a table that leaves it out is not lacking it."""
    return bool(position.values) and not any(row.value.strip(" |") for row in position.values)


def _says_more(value: ValueRow, row: ChoiceRow) -> bool:
    """A row takes a run of its codes without listing it, and the blank or filler, which an export leaves unlabelled."""
    if value.value not in row.by_value and set(value.value) <= row.by_value.keys():
        return False
    is_implied = not value.value.strip(" .") or any(value.value in listed for listed in row.by_value)
    return bool(value.label) or not is_implied


def _for_types_of(known: PositionRow, position: PositionRow) -> PositionRow:
    """In a position that several types share, a new value serves them all."""
    statuses = {code: each if each == Status.FORBIDDEN else "A" for code, each in known.statuses.items()}
    return replace(position, values=tuple(replace(value, statuses=statuses) for value in position.values))
