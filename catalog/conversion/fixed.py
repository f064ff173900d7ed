"""The leader and the coded fields, position by position."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.conversion.conditions import holds_for_record
from catalog.conversion.omissions import Ledger, Omission, bits
from catalog.conversion.source import FIXED_TAG, SourceRecord
from catalog.conversion.table import CodedField, PositionRule, Rules
from catalog.marc.record import GUIDE_TAG, Zone

_DOCUMENT_TYPE, _RECORD_TYPE = slice(22, 23), slice(8, 9)  # in the Guide
_STRUCTURE = bits(slice(0, 5)) | bits(slice(10, 17)) | bits(slice(20, 22))  # lengths, which belong to the file


class Coded(NamedTuple):
    leader: str
    fields: list[Zone]


def convert_coded(source: SourceRecord, rules: Rules, ledgers: Mapping[str, Ledger]) -> Coded:
    """`ledgers` are those of the record's own Guide and coded zones, by name."""
    ledgers[GUIDE_TAG].positions = _STRUCTURE
    if FIXED_TAG in ledgers:
        ledgers[FIXED_TAG].positions = 0
    guide = source.record.guide
    types = f"{'':5}{guide[5:10]:12}{guide[17:]}"
    texts = {GUIDE_TAG: list(rules.leader)}
    _fill(texts, _leader_rules(rules, types), source, ledgers)
    leader = "".join(texts.pop(GUIDE_TAG))
    fields, positions_rules = _field_rules(rules, types, leader)
    fields = [field for field in fields if field.when.is_settled_by_types or holds_for_record(field.when, source)]
    texts = {field.name: list(field.default) for field in fields}
    _fill(texts, positions_rules, source, ledgers)
    return Coded(leader, [_zone(field.to, text) for field in fields if (text := "".join(texts[field.name])).strip()])


@lru_cache(1000)
def _leader_rules(rules: Rules, guide: str) -> list[PositionRule]:
    return [rule for rule in rules.positions if rule.to.startswith(GUIDE_TAG) and rule.when.suits(guide, "")]


@lru_cache(1000)
def _field_rules(rules: Rules, guide: str, leader: str) -> tuple[list[CodedField], list[PositionRule]]:
    fields = [field for field in rules.coded_fields if field.when.suits(guide, leader)]
    names = {field.name for field in fields}
    return fields, [rule for rule in rules.positions if rule.places[2] in names and rule.when.suits(guide, leader)]


def _fill(
    texts: Mapping[str, list[str]], rules: Sequence[PositionRule], source: SourceRecord, ledgers: Mapping[str, Ledger]
) -> None:
    for rule in rules:
        name, read, target, written, carried = rule.places
        text = source.coded.get(name)
        if text is None or target not in texts:
            continue
        value = rule.reading(text[read], source) if rule.reading else rule.by_value.get(text[read])
        if isinstance(value, str) and (rule.when.is_settled_by_types or holds_for_record(rule.when, source)):
            texts[target][written] = value.ljust(written.stop - written.start)
            if ledger := ledgers.get(name):
                ledger.positions = (ledger.positions or 0) | carried


def _zone(to: str, text: str) -> Zone:
    """`to` is a tag, then for a data field its indicators and a subfield: `100 ## $a`."""
    if len(to) == 3:
        return Zone(to, value=text)
    return Zone(to[:3], to[4:6].replace("#", " "), ((to[-1], text),))


def unmapped_types(guide: Ledger, format_label: str) -> list[Omission]:
    """Report the types that no rule names. A leader cannot say "unknown", so the record goes out as a book."""
    omissions = []
    for position in (_DOCUMENT_TYPE, _RECORD_TYPE):
        if (carried := guide.positions or 0) & bits(position):
            continue
        if position == _DOCUMENT_TYPE:
            reason = _(
                "Ce type de document (position 22) n’a pas de correspondance en %(format)s : "
                "la notice a été écrite comme celle d’un texte."
            )
        else:
            reason = _(
                "Ce type de notice (position 08) n’a pas de correspondance en %(format)s : "
                "la notice a été écrite comme celle d’une monographie."
            )
        guide.positions = carried | bits(position)
        value = (guide.zone.value or "")[position].strip()
        omissions.append(Omission(GUIDE_TAG, 1, None, value or "#", reason % {"format": format_label}))
    return omissions
