"""The leader and the 008, position by position."""

from datetime import date
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.conversion.omissions import Omission, position_omission
from catalog.conversion.table import PositionRule, fixed_table
from catalog.conversion.values import READINGS
from catalog.marc.record import GUIDE_TAG, MarcRecord
from catalog.marc.tables.guide import GuidePattern

FIXED_TAG = "008"
_NOTHING = " ."
_DATE_ENTERED, _DATE_TYPE, _DATE_1, _DATE_2 = slice(0, 6), 6, slice(7, 11), slice(11, 15)
_DOCUMENT_TYPE, _RECORD_TYPE = 22, 8  # in the Guide


class FixedFields(NamedTuple):
    leader: str
    fixed: str
    omissions: list[Omission]


def convert_fixed(record: MarcRecord) -> FixedFields:
    table = fixed_table()
    zone = record.first(FIXED_TAG)
    sources = {GUIDE_TAG: record.guide, FIXED_TAG: (zone.value if zone else None) or ""}
    targets = {tag: list(text) for tag, text in table.defaults.items()}
    targets[FIXED_TAG][_DATE_ENTERED] = f"{date.today():%y%m%d}"
    carried = {(tag, index) for tag, span in map(_place, table.structural) for index in span}
    for rule in table.positions:
        (source_tag, source), (target_tag, target) = _place(rule.source), _place(rule.to)
        value = _read(rule, sources[source_tag][source.start : source.stop])
        if value is not None and _applies(rule, record, "".join(targets[GUIDE_TAG])):
            targets[target_tag][target.start : target.stop] = value.ljust(len(target))
            carried.update((source_tag, index) for index in source)
    _settle_dates(targets[FIXED_TAG])
    omissions = _unmapped_types(record.guide, carried)
    carried |= {(GUIDE_TAG, _DOCUMENT_TYPE), (GUIDE_TAG, _RECORD_TYPE)}
    omissions += [omission for tag, text in sources.items() for omission in _left_out(tag, text, carried)]
    return FixedFields("".join(targets[GUIDE_TAG]), "".join(targets[FIXED_TAG]), omissions)


def _place(name: str) -> tuple[str, range]:
    tag, _slash, span = name.partition("/")
    return tag, range(int(span[:2]), int(span[-2:]) + 1)


def _read(rule: PositionRule, value: str) -> str | None:
    if rule.read:
        return READINGS[rule.read](value)
    found = rule.values.get(value.replace(" ", "#"))
    return found.replace("#", " ") if found else None


def _applies(rule: PositionRule, record: MarcRecord, leader: str) -> bool:
    if rule.only:
        tag, code, expected = rule.only.split()
        if {value.strip() for zone in record.tagged(tag) for value in zone.values(code[1])} != {expected}:
            return False
    return GuidePattern.parse(rule.leader).matches(leader)


def _settle_dates(fixed: list[str]) -> None:
    """MARC 21 ties the two dates to the type of date, where INTERMARC leaves blanks."""
    first, second = "".join(fixed[_DATE_1]), "".join(fixed[_DATE_2])
    if fixed[_DATE_TYPE] == "n" and first != "uuuu":
        fixed[_DATE_TYPE] = "s"
    if fixed[_DATE_TYPE] == "s" and second.strip():
        fixed[_DATE_TYPE] = "m"
    if not second.strip():
        fixed[_DATE_2] = {"s": "    ", "c": "9999"}.get(fixed[_DATE_TYPE], "uuuu")


def _unmapped_types(guide: str, carried: set[tuple[str, int]]) -> list[Omission]:
    """The leader cannot say "unknown": its default passes the record off as a book, which is worse than a loss."""
    omissions = []
    for position in (_DOCUMENT_TYPE, _RECORD_TYPE):
        if (GUIDE_TAG, position) in carried:
            continue
        if position == _DOCUMENT_TYPE:
            reason = _(
                "Ce type de document (position 22) n’a pas de correspondance en MARC 21 : "
                "la notice a été écrite comme celle d’un texte."
            )
        else:
            reason = _(
                "Ce type de notice (position 08) n’a pas de correspondance en MARC 21 : "
                "la notice a été écrite comme celle d’une monographie."
            )
        omissions.append(Omission(GUIDE_TAG, 1, None, guide[position : position + 1].strip() or "#", reason))
    return omissions


def _left_out(tag: str, text: str, carried: set[tuple[str, int]]) -> list[Omission]:
    omissions = []
    for lost, run in groupby(range(len(text)), lambda i: (tag, i) not in carried and text[i] not in _NOTHING):
        if lost:
            first, *others = run
            last = others[-1] if others else first
            name = f"{first:02d}-{last:02d}" if others else f"{first:02d}"
            omissions.append(position_omission(tag, name, text[first : last + 1]))
    return omissions
