"""What the zone tables need when a format gains a document type or a record type."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

from catalog.marc.tables.definitions import TypeRow
from catalog.marc.tables.rows import PositionRow, Row, Source, Status, ValueRow, ZoneTable
from catalog.marc.tables.tree import groups
from catalog.marc.tables.usual_rows import UsualRow

AnyRow = TypeVar("AnyRow")


def with_column(row: AnyRow, new: str, model: str) -> AnyRow:
    """`row` and all under it, with a column `new` that repeats the column `model`."""
    if not isinstance(row, Row):
        return row
    kind: Any = type(row)
    nested: dict[str, Any] = {
        group: tuple(with_column(child, new, model) for child in getattr(row, group)) for group in groups(kind)
    }
    if isinstance(row, ZoneTable):
        nested["usual"] = tuple(_usual_with_column(row.usual, new, model))
    statuses = {**row.statuses, new: row.status(model)} if row.statuses else row.statuses
    return replace(row, statuses=statuses, **nested)


def _usual_with_column(rows: tuple[UsualRow, ...], new: str, model: str) -> Iterator[UsualRow]:
    """The new type gets rows of its own, so that an upgrade still recognises those of the model."""
    for row in rows:
        yield row
        if model in row.document_types and new not in row.document_types:
            yield replace(row, document_types=(new,))


def with_guide_codes(guide: ZoneTable, added: TypeRow, columns: list[str]) -> ZoneTable:
    """The Guide's table, listing the codes that a record of the type `added` is given."""
    written = {start: accepted[0] for start, accepted in added.pattern.terms}

    def completed(position: PositionRow) -> PositionRow:
        code = written.get(position.start)
        if code is None or position.width > 1 or not position.values or code in position.by_value:
            return position
        statuses = dict.fromkeys(columns, Status.APPLICABLE.value)
        value = ValueRow(value=code, label=added.label, statuses=statuses, source=Source.LOCAL.value)
        return replace(position, values=(*position.values, value))

    return replace(guide, positions=tuple(map(completed, guide.positions)))
