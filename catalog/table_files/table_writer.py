"""Writes zones in the published layout, with two more columns for what that layout cannot say."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.json_values import to_json
from catalog.marc.tables.rows import IndicatorRow, PositionRow, Row, SubfieldRow, ValueRow, ZoneTable
from catalog.marc.tables.tree import row_name, walk
from catalog.table_files import layout
from catalog.table_files.layout import HELP, LABEL, PART, POSITION, REPEATS, SETTINGS, VALUE, ZONE
from catalog.table_files.zone_builder import ROW_GROUPS, reread

_IN_COLUMNS = {*ROW_GROUPS, "tag", "number", "code", "start", "end", "repeatable", "statuses", "record_types"}
_TEXTS = ("label", "help", "value")
_SECTIONS = {"indicators": layout.INDICATORS, "subfields": layout.SUBFIELDS, "positions": layout.POSITIONS}
_REPEATS = {value: cell for cell, value in layout.REPEATABLE.items()}


def table_rows(tables: Iterable[ZoneTable], definitions: Definitions) -> list[list[str]]:
    types = [row.code for row in definitions.document_types]
    columns = [*layout.PUBLISHED_COLUMNS, *types, HELP, SETTINGS]
    rows = [columns]
    for table in tables:
        rows += [[cells.get(name, "") for name in columns] for cells in _zone_rows(table, types)]
        if codes := table.record_types:
            listed = " et ".join(filter(None, [", ".join(codes[:-1]), codes[-1]]))
            rows.append([layout.RECORD_TYPES.format(listed)])
        rows.append([])
    return rows


def _zone_rows(table: ZoneTable, types: list[str]) -> Iterator[dict[str, str]]:
    started = set()
    for place, row in walk(table):
        if not isinstance(row, Row):
            continue
        section = (place[:-1], place[-1].group) if place else None
        if section and section not in started and section[1] in _SECTIONS and not table.positions:
            started.add(section)
            yield {LABEL: _SECTIONS[section[1]]}
        yield {
            **_key_cells(row, depth=len(place)),
            LABEL: layout.text_cell(row.label),
            REPEATS: repeats_cell(row),
            **{code: row.statuses.get(code, layout.NO_STATUS) for code in types},
            HELP: layout.text_cell(getattr(row, "help", "")),
            SETTINGS: _settings(row),
        }


def _key_cells(row: Row, depth: int) -> dict[str, str]:
    match row:
        case ZoneTable():
            return {ZONE: row.tag}
        case IndicatorRow():
            return {PART: f"~{row.number}"}
        case SubfieldRow():
            return {PART: f"${row.code}"}
        case PositionRow():
            return {PART if depth == 1 else POSITION: layout.position_cell(row.start, row.end)}
        case ValueRow():
            return {VALUE: layout.value_cell(row.value)}
    raise TypeError(row)


def row_title(row: Row) -> str:
    """Name the row for a reader, not for a spreadsheet: `06-08`, `#`."""
    if isinstance(row, PositionRow | ValueRow):
        return row_name(row).replace(" ", "#")
    return "".join(_key_cells(row, 0).values())


def repeats_cell(row: Row) -> str:
    return _REPEATS[getattr(row, "repeatable", None)]


def _settings(row: Row) -> str:
    settings: dict[str, Any] = {
        name: value
        for name, value in to_json(row).items()
        if name not in _IN_COLUMNS and not (name in _TEXTS and reread(name, value) == value)
    }
    if not settings:
        return ""
    text = json.dumps(settings, ensure_ascii=False)
    # Reading tidies every cell, so what it would change is escaped.
    return text if layout.tidied(text) == text else re.sub("(?<= ) ", r"\\u0020", json.dumps(settings))
