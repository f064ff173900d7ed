"""Builds one zone from its rows. A value belongs to the indicator or position above it, a position to the subfield."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from catalog.exchange.errors import quoted
from catalog.marc.record import GUIDE_TAG, is_control_tag
from catalog.marc.tables.json_values import MalformedTable, from_json, value_from_json
from catalog.marc.tables.rows import IndicatorRow, PositionRow, SubfieldRow, ValueRow, ZoneTable
from catalog.marc.tables.tree import Place, walk
from catalog.table_edits.tags import tag_fault
from catalog.table_files import layout
from catalog.table_files.header import Header, line_name
from catalog.table_files.layout import HELP, LABEL, PART, POSITION, REPEATS, SETTINGS, VALUE, ZONE
from catalog.table_files.sheets import Line

Fields = dict[str, Any]

# The fields that hold rows of the sheet, in the order in which `walk` meets them.
ROW_GROUPS = ("indicators", "positions", "subfields", "values")
_EXACT_TEXTS = {"label": layout.text_cell, "help": layout.text_cell, "value": layout.value_cell}


class BadCell(Exception):
    def __init__(self, column: str, reason: str) -> None:
        self.column, self.reason = column, reason


class PrintedZone(NamedTuple):
    """`table` has only what the file says."""

    table: ZoneTable
    is_complete: bool  # an export: nothing is left to keep or to deduce
    is_published: bool  # the file names an edition of the format
    names_record_types: bool
    lines: dict[Place, str]


class ZoneBuilder:
    def __init__(self, line: Line, header: Header) -> None:
        self.line, self.header = line, header
        self.record_types: tuple[str, ...] | None = None
        self.notices: list[str] = []
        self._zone: Fields = {"tag": ""}
        self._subfield: Fields | None = None
        self._chooser: Fields | None = None  # the indicator or position that takes the next values
        self._chooser_column = ""
        self._lines = {id(self._zone): line}

    def add_zone_row(self, statuses: dict[str, str]) -> None:
        line, header = self.line, self.header
        if any(header.cell(line, name) for name in (PART, POSITION, VALUE)):
            raise BadCell(ZONE, _("le tableau doit commencer par la ligne de la zone : son étiquette et son libellé."))
        if (cell := header.cell(line, ZONE)) and not layout.read_tag(cell):
            raise _bad(ZONE, cell, _("« %(text)s » n’est pas une étiquette. Écrivez trois chiffres ou lettres."))
        self._zone["tag"] = layout.read_tag(cell) or ""
        if self._zone["tag"] not in header.definitions.zones and (fault := tag_fault(self._zone["tag"])):
            raise BadCell(ZONE, fault)
        self._zone["help"] = layout.read_text(header.cell(line, HELP))
        self._fill(self._zone, ZoneTable, line, header, statuses)

    def add(self, line: Line, header: Header, statuses: dict[str, str]) -> None:
        if line.cells == self.line.cells:
            return
        if (tag := header.cell(line, ZONE)) and layout.read_tag(tag) != self._zone["tag"]:
            raise _bad(ZONE, tag, _("« %(text)s » n’est pas la zone en cours. Une zone commence sur une ligne à elle."))
        columns = [name for name in (PART, POSITION, VALUE) if header.cell(line, name)]
        if not columns:
            raise BadCell(PART, _("la ligne ne nomme ni indicateur, ni sous-zone, ni position, ni valeur."))
        kind, fields = self._start_row(columns[0], header.cell(line, columns[0]))
        self._lines[id(fields)] = line
        if len(columns) > 1:
            raise _bad(columns[1], header.cell(line, columns[1]), _("« %(text)s » doit avoir une ligne à part."))
        self._fill(fields, kind, line, header, statuses)

    @property
    def _is_control(self) -> bool:
        return self._zone["tag"] == GUIDE_TAG or is_control_tag(self._zone["tag"])

    def _start_row(self, column: str, cell: str) -> tuple[type, Fields]:
        if column == PART and not self._is_control:
            return self._start_part(cell)
        # Some published tables have their values one column to the left.
        if column == VALUE or (column == POSITION and self._chooser_column == PART):
            return ValueRow, self._start_value(column, layout.read_value(cell))
        return PositionRow, self._start_position(column, cell)

    def _start_part(self, cell: str) -> tuple[type, Fields]:
        if number := layout.read_indicator(cell):
            self._subfield, self._chooser_column = None, PART
            self._chooser = _appended(self._zone, "indicators", {"number": number})
            return IndicatorRow, self._chooser
        code = layout.read_subfield(cell)
        self._subfield = _appended(self._zone, "subfields", {"code": code or ""})
        self._chooser, self._chooser_column = None, ""
        if code is None:
            raise _bad(PART, cell, _("« %(text)s » n’est ni un indicateur (~1, ~2) ni une sous-zone ($a)."))
        self._zone["tag"] = self._zone["tag"] or (f"${code}" if self._is_fictive else "")
        return SubfieldRow, self._subfield

    @property
    def _is_fictive(self) -> bool:
        return "fictive" in layout.folded(self._zone.get("label", ""))

    def _start_position(self, column: str, cell: str) -> Fields:
        coded_row = self._zone if self._is_control else self._subfield
        if coded_row is None:
            raise _bad(column, cell, _("« %(text)s » n’a ni indicateur ni sous-zone au-dessus."))
        span = layout.read_position(cell)
        start, end = span or (0, 0)
        if start and start == end and "positions" not in coded_row and not cell.startswith("0"):
            message = _(
                "%(tag)s : la première position est lue %(read)02d. Si c’était 00-%(read)02d, écrivez-la ainsi."
            )
            self.notices.append(message % {"tag": self._zone["tag"], "read": start})
        self._chooser, self._chooser_column = _appended(coded_row, "positions", {"start": start, "end": end}), column
        if span is None:
            reason = _("« %(text)s » n’est pas une position. Écrivez 05 ou 0608 : un tableur fait de 06-08 une date.")
            raise _bad(column, cell, reason)
        return self._chooser

    def _start_value(self, column: str, value: str) -> Fields:
        if self._chooser is None and self._subfield is not None:
            # Values straight under a subfield are those of its only position.
            whole: Fields = {name: self._subfield[name] for name in ("label", "statuses") if name in self._subfield}
            self._chooser = _appended(self._subfield, "positions", {"start": 0, "end": len(value) - 1, **whole})
            self._lines[id(self._chooser)] = self._lines.get(id(self._subfield), self.line)
        if self._chooser is None:
            raise _bad(column, value, _("« %(text)s » n’a ni indicateur ni position au-dessus."))
        return _appended(self._chooser, "values", {"value": value})

    def _fill(self, fields: Fields, kind: type, line: Line, header: Header, statuses: dict[str, str]) -> None:
        fields.update(label=layout.read_text(header.cell(line, LABEL)), statuses=statuses)
        if (repeats := header.cell(line, REPEATS)).upper() not in layout.REPEATABLE:
            raise _bad(REPEATS, repeats, _("« %(text)s » n’est pas compris. Écrivez R ou NR."))
        if kind in (ZoneTable, SubfieldRow):
            fields["repeatable"] = layout.REPEATABLE[repeats.upper()]
        if cell := header.cell(line, SETTINGS):
            fields.update(_settings(cell, kind, fields))

    def finish(self, *, is_published: bool) -> PrintedZone:
        rows = list(_rows(self._zone))
        if not self.header.is_complete:
            for row in rows:
                self._restore_zeros(row)
        table = from_json({"record_types": list(self.record_types or ())} | self._zone)
        lines = {
            place: line_name(self._lines[id(fields)]) for (place, _row), fields in zip(walk(table), rows, strict=False)
        }
        return PrintedZone(table, self.header.is_complete, is_published, self.record_types is not None, lines)

    def _restore_zeros(self, row: Fields) -> None:
        """A spreadsheet makes 1 of 01. Among single letters, though, 1 is one of several codes side by side."""
        width = row["end"] - row["start"] + 1 if "start" in row else 1
        values = row.get("values", [])
        if any(len(each["value"]) == 1 and each["value"].isalpha() for each in values):
            return
        for each in values:
            if each["value"].isdecimal() and len(each["value"]) < width:
                words = {"line": line_name(self._lines[id(each)]), "found": each["value"]}
                each["value"] = each["value"].zfill(width)
                message = _("%(line)s : la valeur %(found)s est lue %(read)s, à la largeur de sa position.")
                self.notices.append(message % (words | {"read": each["value"]}))


def _rows(fields: Fields) -> Iterator[Fields]:
    yield fields
    for group in ROW_GROUPS:
        for row in fields.get(group, ()):
            yield from _rows(row)


def _appended(parent: Fields, group: str, row: Fields) -> Fields:
    parent.setdefault(group, []).append(row)
    return row


def _bad(column: str, cell: str, message: str) -> BadCell:
    return BadCell(column, message % {"text": quoted(cell) or "#"})


def _settings(cell: str, kind: type, fields: Fields) -> Fields:
    try:
        settings = json.loads(cell)
        if not isinstance(settings, dict) or settings.keys() & {*ROW_GROUPS, "statuses"}:
            raise MalformedTable
        value_from_json(kind, fields | settings)
    except (ValueError, RecursionError):
        reason = _("« %(text)s » n’est pas compris. Rétablissez cette case telle que l’export l’a écrite.")
        raise _bad(SETTINGS, cell, reason) from None
    # The settings spell out a text that its cell could not hold exactly. Once that cell is edited, the cell is right.
    return {
        name: value
        for name, value in settings.items()
        if name not in _EXACT_TEXTS or name not in fields or reread(name, value) == fields[name]
    }


def reread(name: str, text: str) -> str:
    """Return what the label, help or value `text` is after a trip through its cell."""
    cell = _EXACT_TEXTS[name](text)
    return layout.read_value(cell) if name == "value" else layout.read_text(cell)
