"""Lays a zone of an Avram schema over the zone that is there. A schema says less than a table, so it mostly adds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import ChoiceRow, CodedRow, PositionRow, Row, Source, Status, ValueRow, ZoneTable
from catalog.marc.tables.tree import row_name
from catalog.table_files.avram_reader import AvramSchema
from catalog.table_files.avram_writer import is_required
from catalog.table_files.overlay import allowed_types, clear_of


def overlaid(table: ZoneTable, schema: AvramSchema, definitions: Definitions) -> ZoneTable:
    old = definitions.zones.get(table.tag)
    if old is None:
        return table
    return replace(_Overlay(schema, definitions, old).coded(old, table), help=old.help or table.help)


class _Overlay:
    def __init__(self, schema: AvramSchema, definitions: Definitions, zone: ZoneTable) -> None:
        self.schema, self.definitions = schema, definitions
        # Only a schema of one document type is taken to say what that type allows, or no longer requires.
        self.only_type = schema.document_types[0] if len(schema.document_types) == 1 else ""
        # What a schema adds to a published or a local zone must not pass for part of it.
        self.source = "" if zone.source in (Source.DOCUMENTED, Source.INFERRED) else Source.DOCUMENTED.value

    def coded(self, old: Any, new: Any) -> Any:
        row = self._row(old, new)
        # "Not known" is written as repeatable.
        if new.repeatable is not None and (old.repeatable is not None or not new.repeatable):
            row = replace(row, repeatable=new.repeatable)
        row = replace(row, statuses={**row.statuses, **dict(self._requirements(old, new))})
        if isinstance(old, ZoneTable):
            indicators = self._rows(old.indicators, [each for each in new.indicators if each.values or each.label])
            row = replace(row, indicators=indicators, subfields=self._rows(old.subfields, new.subfields))
        return row if getattr(old, "positions_from", "") else replace(row, positions=self._positions(old, new))

    def _row(self, old: Any, new: Row) -> Any:
        label = (new.label or old.label) if self.schema.is_french else (old.label or new.label)
        statuses = dict(old.statuses)
        if self.only_type and old.status(self.only_type) == Status.FORBIDDEN and (new.label or not old.label):
            statuses[self.only_type] = new.status(self.only_type)
        return replace(old, label=label, statuses=statuses, obsolete=old.obsolete or new.obsolete)

    def _requirements(self, old: Row, new: Row) -> Iterator[tuple[str, str]]:
        for code in self.schema.document_types:
            if new.status(code) == Status.REQUIRED and old.status(code) not in (Status.REQUIRED, Status.FORBIDDEN):
                yield code, Status.REQUIRED.value
            elif self.only_type and is_required(old, code) and new.status(code) != Status.REQUIRED:
                yield code, Status.APPLICABLE.value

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
        rows, unmatched = list(old.positions), []
        for position in new.positions:
            matches = [index for index, known in enumerate(rows) if self._is_same(known, position, rows)]
            for index in matches:
                rows[index] = self._choice(rows[index], position if self.only_type else _shared(rows[index], position))
            if not (matches and self.only_type):
                unmatched.append(position)
        for position in unmatched:
            added = clear_of(position, old.positions, self.definitions)
            if added and not (old.positions and _is_undefined(added)):
                place = next((index for index, row in enumerate(rows) if row.start > added.start), len(rows))
                rows.insert(place, replace(added, source=self.source))
        return tuple(rows)

    def _is_same(self, known: PositionRow, position: PositionRow, rows: Sequence[PositionRow]) -> bool:
        if known.name != position.name:
            return False
        if allowed_types(known, self.definitions) & allowed_types(position, self.definitions):
            return True
        is_free = clear_of(position, rows, self.definitions) is position
        return bool(self.only_type) and is_free and known.label == position.label


def _is_undefined(position: PositionRow) -> bool:
    """Nothing can be chosen there, so a table that leaves it out is not lacking it."""
    is_blank = not any(row.value.strip(" |") for row in position.values)
    return is_blank and (bool(position.values) or position.label.startswith("Undefined"))


def _says_more(value: ValueRow, row: ChoiceRow) -> bool:
    """A row takes a run of its codes without listing it, and the blank or filler, which an export leaves unlabelled."""
    if value.value not in row.by_value and set(value.value) <= row.by_value.keys():
        return False
    is_implied = not value.value.strip(" .") or any(value.value in listed for listed in row.by_value)
    return bool(value.label) or not is_implied


def _shared(known: PositionRow, position: PositionRow) -> PositionRow:
    """In a position that several types share, a new value serves them all."""
    statuses = {code: each if each == Status.FORBIDDEN else "A" for code, each in known.statuses.items()}
    return replace(position, values=tuple(replace(value, statuses=statuses) for value in position.values))
