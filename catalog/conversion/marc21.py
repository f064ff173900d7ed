"""Converts one record: chooses the rule for each zone, and gathers the fields and what is left out."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from catalog.conversion.fields import build_fields
from catalog.conversion.fixed import FIXED_TAG, convert_fixed
from catalog.conversion.omissions import Ledger, Omission
from catalog.conversion.parallels import find_twins, link, next_occurrence
from catalog.conversion.table import Condition, rules_by_tag
from catalog.conversion.values import BNF, BNF_NUMBER
from catalog.marc.record import IDENTIFIER_TAG, MARC21, MarcRecord, Zone, with_computed_lengths

_BNF_IDENTIFIER = re.compile(f"FRBNF(?P<number>{BNF_NUMBER})(?P<rank>[0-9]{{6}})[0-9X]")
_CATALOGUING_LANGUAGE = "fre"


@dataclass(frozen=True)
class Conversion:
    """`record` is None, and `problem` says why, for what cannot be converted."""

    record: MarcRecord | None
    omissions: tuple[Omission, ...] = ()
    problem: str | None = None


def to_marc21(record: MarcRecord) -> Conversion:
    if record.family == MARC21:
        return Conversion(record)
    if record.is_authority:
        return Conversion(None, problem=_("Une notice d’autorité ne se convertit pas : exportez-la en INTERMARC."))
    leader, fixed, omissions = convert_fixed(record)
    ledgers = _ledgers(record)
    fields = [*_identifiers(record.identifier), Zone(FIXED_TAG, value=fixed), *_data_fields(record, ledgers)]
    for ledger in ledgers:
        omissions.extend(ledger.omissions())
    fields.sort(key=lambda field: field.tag)
    return Conversion(with_computed_lengths(MarcRecord(leader, tuple(fields), MARC21)), tuple(omissions))


def _ledgers(record: MarcRecord) -> list[Ledger]:
    """One for each zone, but the first 001 and 008, which the zone rules do not handle."""
    seen: Counter[str] = Counter()
    ledgers = []
    for zone in record.zones:
        seen[zone.tag] += 1
        if not (zone.tag in (IDENTIFIER_TAG, FIXED_TAG) and zone.is_control and seen[zone.tag] == 1):
            ledgers.append(Ledger(zone, seen[zone.tag]))
    return ledgers


def _identifiers(identifier: str | None) -> list[Zone]:
    fields = [Zone(IDENTIFIER_TAG, value=identifier)] if identifier else []
    match = _BNF_IDENTIFIER.fullmatch(identifier or "")
    if not match:
        return [*fields, Zone("040", "  ", (("b", _CATALOGUING_LANGUAGE),))]
    # Links name a record by its eight digits; an analytic has those of its host.
    number = f"({BNF}){match['number']}"
    return [
        *fields,
        Zone("003", value=BNF),
        Zone("040", "  ", (("a", BNF), ("b", _CATALOGUING_LANGUAGE), ("c", BNF))),
        Zone("773", "0 ", (("w", number),)) if int(match["rank"]) else Zone("035", "  ", (("a", number),)),
    ]


def _data_fields(record: MarcRecord, ledgers: list[Ledger]) -> list[Zone]:
    # In tag order, so that a title knows whether the record has a main entry.
    ledgers = sorted(ledgers, key=lambda ledger: ledger.zone.tag)
    twins = find_twins([ledger.zone for ledger in ledgers])
    originals = set(twins.values())
    for ledger in {ledger.zone.tag: ledger for index, ledger in enumerate(ledgers) if index not in originals}.values():
        ledger.final = True
    fields: list[Zone] = []
    for index, ledger in enumerate(ledgers):
        if index not in originals:
            fields += _converted(ledger, ledgers[twins[index]] if index in twins else None, record, fields)
    return fields


def _converted(ledger: Ledger, twin: Ledger | None, record: MarcRecord, earlier: list[Zone]) -> list[Zone]:
    fields: list[Zone] = []
    for rule in rules_by_tag().get(ledger.zone.tag, ()):
        case = next((case for case in rule.cases if _holds(case.when, ledger, record, earlier)), None)
        for own in filter(None, (ledger, twin)):
            own.mapped, own.paired = True, twin is not None
            if case:
                own.indicators.update(_indicators_read(case.when, own.zone))
        if case and twin:
            fields += link(build_fields(case, ledger), build_fields(case, twin), next_occurrence(earlier + fields))
        elif case:
            fields += build_fields(case, ledger)
    return fields


def _indicators_read(when: Condition, zone: Zone) -> set[int]:
    tests = zip((1, 2), zone.indicators.replace(" ", "#"), (when.ind1, when.ind2), strict=False)
    return {number for number, value, accepted in tests if value in accepted}


def _holds(when: Condition, ledger: Ledger, record: MarcRecord, fields: list[Zone]) -> bool:
    zone = ledger.zone
    codes = {code for code, value in zone.subfields if value.strip()}
    return (
        len(_indicators_read(when, zone)) == bool(when.ind1) + bool(when.ind2)
        and (not when.has or not codes.isdisjoint(when.has))
        and codes.isdisjoint(when.lacks)
        and (not when.a or re.fullmatch(when.a, (zone.first("a") or "").strip()) is not None)
        and (ledger.final or not when.final)
        and (not when.with_zone or _has_any(record.zones, when.with_zone))
        and not (when.without_zone and _has_any(record.zones, when.without_zone))
        and (not when.with_field or _has_any(fields, when.with_field))
        and not (when.without_field and _has_any(fields, when.without_field))
    )


def _has_any(zones: Sequence[Zone], tags: str) -> bool:
    starts = tuple(tag.rstrip("X") for tag in tags.split())
    return any(zone.tag.startswith(starts) for zone in zones)
