"""Corrections that follow from a finding's code and its zone alone. A rule that knows better gives its own."""

import re
from collections import Counter
from collections.abc import Callable

from catalog.marc import coded
from catalog.marc.findings import Correction, Finding
from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import CodedRow
from catalog.marc.validation.values import CONTROL_CHARACTERS

# Each correction is a copy of its zone. The next findings of a zone get theirs once these are corrected.
MOST_IN_ZONE = 30

_SPACING = re.compile("[\t\n\v\f\r]+")


def _cleaned(text: str, layout: CodedRow | None, finding: Finding) -> str:
    if layout:
        return CONTROL_CHARACTERS.sub(layout.filler, text)
    return CONTROL_CHARACTERS.sub("", _SPACING.sub(" ", text))


def _with_full_stop(text: str, layout: CodedRow | None, finding: Finding) -> str:
    return f"{text.rstrip()}."


def _padded(text: str, layout: CodedRow | None, finding: Finding) -> str:
    """Pad a short value, unless it has blanks: it may have lost some in its middle, which padding would hide."""
    return text.ljust(layout.length or 0, layout.filler) if layout and " " not in text else text


def _with_blanks_filled(text: str, layout: CodedRow | None, finding: Finding) -> str:
    return text.replace(" ", layout.filler) if layout and finding.value.isspace() else text


def _with_position_unset(text: str, layout: CodedRow | None, finding: Finding) -> str:
    if finding.value.isspace():
        return _with_blanks_filled(text, layout, finding)
    position = next((each for each in layout.positions if each.name == finding.position), None) if layout else None
    return coded.write(text, layout, position, "") if layout and position else text


_TEXT_CORRECTIONS: dict[str, Callable[[str, CodedRow | None, Finding], str]] = {
    "controlCharacter": _cleaned,
    "missingFinalPunctuation": _with_full_stop,
    "invalidLength": _padded,
    "undefinedCode": _with_blanks_filled,
    "reservedPosition": _with_position_unset,
    "forbiddenPosition": _with_position_unset,
    "loadedOnlyPosition": _with_position_unset,
}
_INDICATOR_CODES = {"invalidIndicator", "forbiddenIndicator", "loadedOnlyIndicator", "subfieldNeedsIndicator"}
_CORRECTED_CODES = {*_TEXT_CORRECTIONS, *_INDICATOR_CODES, "emptySubfield"}


def with_corrections(findings: list[Finding], record: MarcRecord, scope: Scope) -> list[Finding]:
    """Give its correction to each finding that has a plain one. Data copied from another record is corrected there."""
    corrected = list(findings)
    counts: Counter[int | None] = Counter()
    for place, finding in enumerate(findings):
        if finding.code not in _CORRECTED_CODES or finding.correction or finding.transferred:
            continue
        index = finding.zone_index
        if counts[index] == MOST_IN_ZONE or (index is None and finding.tag != GUIDE_TAG):
            continue
        zone = Zone(GUIDE_TAG, value=record.guide) if index is None else record.zones[index]
        if (new := _corrected_zone(zone, finding, scope)) != zone:
            corrected[place] = finding._replace(correction=Correction(new))
            counts[index] += 1
    return corrected


def _corrected_zone(zone: Zone, finding: Finding, scope: Scope) -> Zone:
    if finding.code in _INDICATOR_CODES:
        return _with_only_indicator(zone, finding, scope)
    table, place = scope.definitions.zones.get(zone.tag), finding.subfield_index
    correct = _TEXT_CORRECTIONS.get(finding.code)
    if place is None:
        if zone.value is None or correct is None:
            return zone
        return zone._replace(value=correct(zone.value, scope.definitions.layout(table), finding))
    code, text = zone.subfields[place]
    layout = scope.definitions.layout(table.by_code.get(code)) if table else None
    if correct and (text := correct(text, layout, finding)) == zone.subfields[place][1]:
        return zone
    kept = ((code, text),) if correct else ()
    return zone._replace(subfields=(*zone.subfields[:place], *kept, *zone.subfields[place + 1 :]))


def _with_only_indicator(zone: Zone, finding: Finding, scope: Scope) -> Zone:
    """Set the indicator to the one value that is allowed, or else to a blank if no rule asks for more."""
    table, rule, number = scope.definitions.zones.get(zone.tag), finding.rule, finding.indicator_at_fault
    row = table.indicator(number) if table else None
    if table is None or row is None or (table.transferred_indicator == number and zone.first(table.link_subfield)):
        return zone
    offered = [each.value for each in scope.inside(table).offered_values(row)]
    values = [value for value in offered if value in rule.values] if rule else offered
    if len(values) != 1 and (rule or " " not in values):
        return zone
    held = zone.indicators.ljust(2)
    return zone._replace(indicators=held[: number - 1] + (values[0] if len(values) == 1 else " ") + held[number:])
