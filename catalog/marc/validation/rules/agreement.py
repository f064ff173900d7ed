"""What the kinds of rule share that hold a coded value against the rest of the record."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from catalog.marc import coded
from catalog.marc.findings import Correction, Finding
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions, cached_on_definitions
from catalog.marc.tables.rows import ChoiceRow, RuleRow, ZoneTable
from catalog.marc.validation.rules.kind import (
    OTHER_SUBFIELDS,
    OWN_INDICATOR,
    OWN_POSITION,
    Occurrences,
    Parameter,
    Rule,
)

# Where a code stands in its zone: the number of an indicator, or the name of a position.
Slot = int | str
Codes = Mapping[Slot, str]

_span = lru_cache(maxsize=200)(coded.span)


def code_at(zone: Zone, slot: Slot) -> str:
    return zone.indicators.ljust(2)[slot - 1] if isinstance(slot, int) else (zone.value or "")[_span(slot)]


def with_codes(zone: Zone, codes: Codes) -> Zone:
    """Write codes into a zone. One that does not fit its place exactly is left out, so that nothing else moves."""
    for slot, code in codes.items():
        if len(code) != len(code_at(zone, slot)):
            continue
        if isinstance(slot, int):
            indicators = zone.indicators.ljust(2)
            zone = zone._replace(indicators=indicators[: slot - 1] + code + indicators[slot:])
        elif text := zone.value:
            span = coded.span(slot)
            zone = zone._replace(value=text[: span.start] + code + text[span.stop :])
    return zone


def listed(text: str) -> list[str]:
    """Read a parameter such as `2 3` or `mul, mmm`, in which `#` is a blank."""
    return [word.replace("#", " ") for word in text.replace(",", " ").split()]


@lru_cache(maxsize=200)
def by_key(text: str) -> Mapping[str, list[str]]:
    """Read a parameter such as `IMP,MSM=txt SON=prm,spw`."""
    pairs = (word.partition("=") for word in text.split())
    return {key: listed(codes) for keys, _sign, codes in pairs for key in listed(keys) if listed(codes)}


def unreadable(row: RuleRow, *parameters: Parameter) -> list[Parameter]:
    """Return those of these parameters of which `by_key` would leave out a part."""
    return [each for each in parameters if not all(map(by_key, each.value_in(row).split()))]


def for_types(text: str, scope: Scope) -> list[str]:
    """Return the codes that a parameter gives the document type, else the record type, else `*`."""
    codes = by_key(text)
    return codes.get(scope.document_type or "") or codes.get(scope.record_type or "") or codes.get("*", [])


class Agreement(Rule):
    """The record calls for a code in one indicator or position. The editor writes it in where nobody has chosen one."""

    code = ""  # of the finding

    def __init__(self, row: RuleRow, table: ZoneTable, scope: Scope) -> None:
        super().__init__(row, table, scope)
        self.slot: Slot = row.indicator or row.position
        self.slots: list[Slot] = [self.slot]
        self.other_tags = _tags_like(scope.definitions, row.other_tag)
        self.other_codes = frozenset(OTHER_SUBFIELDS.value_in(row))

    @classmethod
    def lacking(cls, row: RuleRow) -> list[Parameter]:
        return super().lacking(row) or ([] if row.indicator or row.position else [OWN_INDICATOR, OWN_POSITION])

    def called_for(self, zone: Zone, record: MarcRecord) -> Codes:
        """Return the codes that the record calls for, among `slots`; none if it says nothing."""
        raise NotImplementedError

    def disagrees(self, zone: Zone, record: MarcRecord) -> bool:
        """Tell whether the code at `slot` contradicts the record. A code other than the one called for may not."""
        raise NotImplementedError

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        for index, zone in zones.items():
            if self.disagrees(zone, record) and self.is_readable(zone):
                called = self.called_for(zone, record)
                # The fix names one code, so it changes another only if that one is still as a new record has it.
                codes = {
                    slot: code
                    for slot, code in called.items()
                    if slot == self.slot or code_at(zone, slot) == self.default(slot)
                }
                fixed = with_codes(zone, codes)
                yield self.finding(
                    self.code,
                    index,
                    subfield=None,
                    indicator=self.row.indicator,
                    position=None if self.row.indicator else self.row.position,
                    value=code_at(zone, self.slot),
                    detail=called[self.slot],
                    correction=Correction(fixed) if fixed != zone else None,
                )

    def is_readable(self, zone: Zone) -> bool:
        """Positions cannot be trusted in a value of the wrong length."""
        return zone.value is None or self.table.length in (None, len(zone.value))

    def others(self, record: MarcRecord) -> list[Zone]:
        tags = self.other_tags
        return [zone for zone in record.zones if zone.tag in tags]

    def other_texts(self, record: MarcRecord) -> list[str]:
        tags, codes = self.other_tags, self.other_codes
        return [
            text for zone in record.zones if zone.tag in tags for code, text in zone.subfields if code in codes and text
        ]

    def choice_row(self, slot: Slot) -> ChoiceRow | None:
        if isinstance(slot, int):
            return self.table.indicator(slot)
        return next((row for row in self.scope.positions(self.table) if row.name == slot), None)

    def default(self, slot: Slot) -> str:
        """Return what a new zone has in this place."""
        row = self.choice_row(slot)
        span = slice(0, 1) if isinstance(slot, int) else coded.span(slot)
        return ((row and self.scope.preselected(row)) or "").ljust(span.stop - span.start, self.table.filler)


@cached_on_definitions
def _tags_like(definitions: Definitions, pattern: str) -> frozenset[str]:
    return frozenset(tag for tag in definitions.zones if _fits(tag, pattern))


def _fits(tag: str, pattern: str) -> bool:
    return len(tag) == len(pattern) and all(wanted in (each, "X") for each, wanted in zip(tag, pattern, strict=True))
