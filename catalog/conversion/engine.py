"""Converts one record: chooses the rule for each zone, and gathers the fields and what is left out."""

from dataclasses import dataclass
from itertools import zip_longest
from operator import attrgetter

from django.utils.translation import gettext as _

from catalog.conversion.conditions import holds_for_zone
from catalog.conversion.fields import build_fields
from catalog.conversion.fixed import convert_coded, unmapped_types
from catalog.conversion.omissions import Ledger, Omission, reasons
from catalog.conversion.parallels import find_twins, original_script
from catalog.conversion.source import ConversionContext, SourceRecord, coded_name
from catalog.conversion.table import Case, Rules, ZoneRule
from catalog.conversion.target import Target
from catalog.marc.record import GUIDE_TAG, IDENTIFIER_TAG, INTERMARC, MarcRecord, Zone, with_computed_lengths

NO_CONTEXT = ConversionContext()


@dataclass(frozen=True)
class Conversion:
    """`record` is None, and `problem` says why, for what cannot be converted."""

    record: MarcRecord | None
    omissions: tuple[Omission, ...] = ()
    problem: str | None = None


def convert(record: MarcRecord, target: Target, context: ConversionContext = NO_CONTEXT) -> Conversion:
    """A record that is already in the target's format is left as it is."""
    conversion = convert_for_writing(record, target, context)
    if conversion.record is None or conversion.record is record:
        return conversion
    return Conversion(with_computed_lengths(conversion.record), conversion.omissions)


def convert_for_writing(record: MarcRecord, target: Target, context: ConversionContext) -> Conversion:
    """Leave the two lengths in the leader at zero, since whatever writes a file computes them."""
    if record.family == target.code:
        return Conversion(record)
    if record.family != INTERMARC:
        problem = _("Seules les notices INTERMARC se convertissent en %(format)s : exportez celle-ci telle quelle.")
        return Conversion(None, problem=problem % {"format": target.label})
    source = SourceRecord(record, context)
    rules = target.authority if source.is_authority else target.bibliographic
    ledgers = _ledgers(record)
    coded = {coded_name(each.zone): each for each in reversed(ledgers) if each.zone.value is not None}
    coded[GUIDE_TAG] = ledgers[0]
    leader, coded_fields = convert_coded(source, rules, coded)
    implied = [*([source.host_zone()] if source.host_number else []), *target.implied_zones(source)]
    made = _Fields(source, target, rules).made_of([*ledgers[1:], *(Ledger(zone, 0) for zone in implied)])
    fields = sorted(target.finished(coded_fields + made, source), key=attrgetter("tag"))
    omissions = [] if source.is_authority else unmapped_types(ledgers[0], target.label)
    why = reasons(target.label)
    for ledger in ledgers:
        ledger.report(omissions, why)
    return Conversion(MarcRecord(leader, tuple(fields), target.code), tuple(omissions))


def _ledgers(record: MarcRecord) -> list[Ledger]:
    """Return a ledger for the Guide, then one for each zone but the 001, which every target keeps."""
    seen: dict[str, int] = {}
    ledgers = [Ledger(Zone(GUIDE_TAG, value=record.guide), 1)]
    for zone in record.zones:
        occurrence = seen[zone.tag] = seen.get(zone.tag, 0) + 1
        if not (zone.tag == IDENTIFIER_TAG and zone.is_control and occurrence == 1):
            ledgers.append(Ledger(zone, occurrence))
    return ledgers


class _Fields:
    """The fields made so far, each with its twin in the original script if it has one."""

    def __init__(self, source: SourceRecord, target: Target, rules: Rules) -> None:
        self._source, self._target, self._rules = source, target, rules
        self._fields: list[Zone] = []
        self._originals: dict[int, Zone] = {}
        self._latest: dict[str, int] = {}  # by tag

    def made_of(self, ledgers: list[Ledger]) -> list[Zone]:
        rules, source = self._rules.by_tag, self._source
        if not source.is_authority:
            ledgers = [ledger for ledger in ledgers if ledger.zone.tag in rules]
        # In tag order, so that a title knows whether the record has a main entry.
        ledgers = sorted(ledgers, key=attrgetter("zone.tag"))
        # The parallel headings of an authority are forms in their own right.
        twins = {} if source.is_authority else find_twins([each.zone for each in ledgers], self._rules)
        twin_of = {ledgers[latin]: ledgers[original] for latin, original in twins.items()}
        if twin_of:
            originals = set(twin_of.values())
            ledgers = [ledger for ledger in ledgers if ledger not in originals]
        for ledger in {ledger.zone.tag: ledger for ledger in ledgers}.values():
            ledger.final = True
        for ledger in ledgers:
            for rule in rules.get(source.rule_name(ledger.zone) if source.is_authority else ledger.zone.tag, ()):
                self._apply(rule, ledger, twin_of.get(ledger))
        return self._linked() if self._originals else self._fields

    def _apply(self, rule: ZoneRule, ledger: Ledger, twin: Ledger | None) -> None:
        ledger.mapped = True
        if twin:
            twin.mapped = twin.paired = ledger.paired = True
        for case in rule.cases:
            if case.when.is_empty or holds_for_zone(case.when, ledger, self._source, self._latest):
                break
        else:
            return
        fields = build_fields(case, ledger, self._source, self._target)
        if twin is None:
            for field in fields:
                self._add(field, None, case)
            return
        for latin, original in zip_longest(fields, build_fields(case, twin, self._source, self._target)):
            self._add(latin or original, original if latin else None, case)

    def _add(self, field: Zone, original: Zone | None, case: Case) -> None:
        place = self._latest.get(field.tag) if case.into else None
        if place is None:
            place = self._latest[field.tag] = len(self._fields)
            self._fields.append(field)
            if original:
                self._originals[place] = original
            return
        if original and place not in self._originals:
            self._originals[place] = self._fields[place]
        self._fields[place] = _extended(self._fields[place], field)
        if original:
            self._originals[place] = _extended(self._originals[place], original)

    def _linked(self) -> list[Zone]:
        fields: list[Zone] = []
        number = 0
        for place, field in enumerate(self._fields):
            if (original := self._originals.get(place)) and field.value is None:
                number += 1
                fields += self._target.parallel(field, original, original_script(original), number)
            else:
                fields.append(field)
        return fields


def _extended(field: Zone, more: Zone) -> Zone:
    return field._replace(subfields=field.subfields + more.subfields)
