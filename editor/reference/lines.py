"""A zone's table as the lines of a printed one."""

from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import (
    ChoiceRow,
    CodedRow,
    IndicatorRow,
    PositionRow,
    Row,
    SubfieldRow,
    ValueRow,
    ZoneTable,
)
from catalog.marc.tables.tree import walk
from catalog.models import choices
from catalog.table_edits.zone_list import letters
from catalog.wording.findings import tag_name, visible


class LineNote(NamedTuple):
    text: str
    url: str = ""


class ReferenceLine(NamedTuple):
    group: str  # the field that holds the row; empty for the zone's own
    depth: int
    name: str
    row: Row
    letters: list[str]
    remarks: list[LineNote]


def printed_lines(table: ZoneTable, definitions: Definitions) -> list[ReferenceLine]:
    return [
        ReferenceLine(
            place[-1].group if place else "",
            len(place),
            _name(row),
            row,
            letters(row, definitions),
            _remarks(row, table, definitions),
        )
        for place, row in walk(table)
        if isinstance(row, Row)
    ]


def _name(row: Row) -> str:
    match row:
        case IndicatorRow():
            return _("ind. %(number)s") % {"number": row.number}
        case SubfieldRow():
            return f"${row.code}"
        case PositionRow():
            return row.name
        case ValueRow():
            return visible(row.value)
        case ZoneTable():
            return tag_name(row.tag)
    raise TypeError(row)


def _remarks(row: Row, table: ZoneTable, definitions: Definitions) -> list[LineNote]:
    remarks = []
    if row.obsolete:
        remarks.append(LineNote(_("périmé")))
    if row.source and row.source != table.source:
        remarks.append(LineNote(str(choices.SOURCES[row.source]).lower()))
    if isinstance(row, CodedRow) and row.length:
        remarks.append(LineNote(_("longueur fixe : %(length)s") % {"length": row.length}))
    if isinstance(row, ChoiceRow) and row.partial:
        remarks.append(LineNote(_("liste de valeurs incomplète")))
    if isinstance(row, ChoiceRow | SubfieldRow) and row.default:
        remarks.append(LineNote(_("par défaut : %(value)s") % {"value": visible(row.default)}))
    if isinstance(row, PositionRow | SubfieldRow) and (codes := definitions.code_lists.get(row.code_list)):
        text = _("liste « %(list)s »") % {"list": codes.label}
        remarks.append(LineNote(text, reverse("reference-codes", args=[codes.name])))
    if isinstance(row, SubfieldRow) and row.check_digit:
        remarks.append(LineNote(_("%(kind)s vérifié") % {"kind": choices.CHECK_DIGITS[row.check_digit]}))
    if isinstance(row, SubfieldRow) and row.positions_from:
        text = _("voir les positions de %(tag)s") % {"tag": row.positions_from}
        remarks.append(LineNote(text, reverse("reference-zone", args=[definitions.code, row.positions_from])))
    return remarks
