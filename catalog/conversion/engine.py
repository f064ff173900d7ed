"""Converts one record: chooses the rule for each zone, and gathers the fields and what is left out."""

from dataclasses import dataclass
from itertools import zip_longest
from operator import attrgetter

from django.utils.translation import gettext as _

from catalog.conversion.conditions import holds_for_zone, indicators_read
from catalog.conversion.fields import build_fields
from catalog.conversion.fixed import convert_coded, unmapped_types
from catalog.conversion.omissions import Ledger, Omission, reasons
from catalog.conversion.parallels import find_twins, original_script
from catalog.conversion.source import Context, Source, coded_name
from catalog.conversion.table import Case, Rules
from catalog.conversion.target import Target
from catalog.marc.record import GUIDE_TAG, IDENTIFIER_TAG, INTERMARC, MarcRecord, Zone, with_computed_lengths

NO_CONTEXT = Context()


@dataclass(frozen=True)
class Conversion:
    """`record` is None, and `problem` says why, for what cannot be converted."""

    record: MarcRecord | None
    omissions: tuple[Omission, ...] = ()
    problem: str | None = None


def convert(record: MarcRecord, target: Target, context: Context = NO_CONTEXT) -> Conversion:
    """A record that is already in the target's format is left as it is."""
    if record.family == target.code:
        return Conversion(record)
    if record.family != INTERMARC:
        problem = _("Seules les notices INTERMARC se convertissent en %(format)s : exportez celle-ci telle quelle.")
        return Conversion(None, problem=problem % {"format": target.label})
    source = Source(record, context)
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
        omissions += ledger.omissions(why)
    return Conversion(with_computed_lengths(MarcRecord(leader, tuple(fields), target.code)), tuple(omissions))


def _ledgers(record: MarcRecord) -> list[Ledger]:
    """One for the Guide, then one for each zone but the 001, which every target keeps."""
    seen: dict[str, int] = {}
    ledgers = [Ledger(Zone(GUIDE_TAG, value=record.guide), 1)]
    for zone in record.zones:
        occurrence = seen[zone.tag] = seen.get(zone.tag, 0) + 1
        if not (zone.tag == IDENTIFIER_TAG and zone.is_control and occurrence == 1):
            ledgers.append(Ledger(zone, occurrence))
    return ledgers


class _Fields:
    """The fields made so far, each with its twin in the original script if it has one."""

    def __init__(self, source: Source, target: Target, rules: Rules) -> None:
        self._source, self._target, self._rules = source, target, rules
        self._fields: list[Zone] = []
        self._originals: dict[int, Zone] = {}
        self._latest: dict[str, int] = {}  # by tag

    def made_of(self, ledgers: list[Ledger]) -> list[Zone]:
        # In tag order, so that a title knows whether the record has a main entry.
        ledgers = sorted(ledgers, key=attrgetter("zone.tag"))
        # The parallel headings of an authority are forms in their own right.
        twins = {} if self._source.is_authority else find_twins([each.zone for each in ledgers], self._rules)
        originals = set(twins.values())
        regular = [(index, ledger) for index, ledger in enumerate(ledgers) if index not in originals]
        for ledger in {ledger.zone.tag: ledger for _index, ledger in regular}.values():
            ledger.final = True
        for index, ledger in regular:
            self._convert(ledger, ledgers[twins[index]] if index in twins else None)
        return self._linked() if self._originals else self._fields

    def _convert(self, ledger: Ledger, twin: Ledger | None) -> None:
        for rule in self._rules.by_tag.get(self._source.rule_name(ledger.zone), ()):
            ledger.mapped = True
            if twin:
                twin.mapped = twin.paired = ledger.paired = True
            for case in rule.cases:
                if holds_for_zone(case.when, ledger, self._source, self._latest):
                    for field, original in zip_longest(self._built(case, ledger), self._built(case, twin)):
                        self._add(field or original, original if field else None, case)
                    break

    def _built(self, case: Case, ledger: Ledger | None) -> list[Zone]:
        if ledger is None:
            return []
        if case.when.ind1 or case.when.ind2:
            ledger.indicators |= indicators_read(case.when, ledger.zone.indicators)
        return build_fields(case, ledger, self._source, self._target)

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
