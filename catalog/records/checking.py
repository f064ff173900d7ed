"""Validation against the catalogue: its authorities, and the faults that a record already had."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType

from catalog.links.targets import Targets, authorities_by_number
from catalog.marc.alignment import align
from catalog.marc.findings import ERROR, Finding, Mode
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Formats
from catalog.marc.validation import validate
from catalog.models import Record


def check(
    marc: MarcRecord, mode: Mode, formats: Formats, demanded: Mapping[int, str] = MappingProxyType({})
) -> list[Finding]:
    """Return every finding of one record, with the targets of its links looked up in the catalogue."""
    definitions = formats[marc.format_code]
    return validate(marc, definitions, mode, Targets([marc], definitions).context(demanded))


def check_many(
    records: Sequence[tuple[MarcRecord, Mode]], formats: Formats, *, for_errors: bool = False
) -> list[list[Finding]]:
    """The findings of each record, with one look-up of targets for them all.

    `for_errors` leaves out what is costly and only ever warns: some rules, and the checks of subjects and other links.
    """
    by_format: dict[str, list[MarcRecord]] = defaultdict(list)
    for marc, _mode in records:
        by_format[marc.format_code].append(marc)
    contexts = {
        code: Targets(marcs, formats[code], headings_only=for_errors).context({}) for code, marcs in by_format.items()
    }
    return [
        validate(marc, formats[marc.format_code], mode, contexts[marc.format_code], for_errors=for_errors)
        for marc, mode in records
    ]


def check_in_mode(mode: Mode, marcs: Sequence[MarcRecord], formats: Formats) -> list[list[Finding]]:
    return check_many([(marc, mode) for marc in marcs], formats)


def linked_authorities(numbers: Iterable[str], family: str) -> dict[str, MarcRecord]:
    return {number: authority.marc for number, authority in authorities_by_number(numbers, family).items()}


def count_errors(findings: Iterable[Finding]) -> int:
    return sum([finding.severity == ERROR for finding in findings])


def errors_brought_in(
    stored: Record | None, marc: MarcRecord, findings: Sequence[Finding], formats: Formats
) -> list[Finding]:
    """The errors among the `findings` of `marc` that the stored record did not have. They block a save."""
    return findings_brought_in(stored, marc, [finding for finding in findings if finding.severity == ERROR], formats)


def findings_brought_in(
    stored: Record | None, marc: MarcRecord, findings: list[Finding], formats: Formats
) -> list[Finding]:
    """Those of these findings of `marc`, all of one severity, that the stored record did not have."""
    if stored is None or not findings:
        return findings
    before = stored.marc
    origins = align(before.zones, marc.zones)
    # Some faults fall on whichever zone comes second, so the stored zones are judged in their new order.
    kept = [origin for origin in origins if origin is not None]
    order = kept + sorted(set(range(len(before.zones))).difference(kept))
    before = before._replace(zones=tuple(before.zones[index] for index in order))
    had = check(before, stored.mode, formats)
    known = Counter(_fault(finding, order) for finding in had if finding.severity == findings[0].severity)
    brought_in = []
    for finding in findings:
        fault = _fault(finding, origins)
        if known[fault]:
            known[fault] -= 1
        else:
            brought_in.append(finding)
    return brought_in


def _fault(finding: Finding, origins: Sequence[int | None]) -> tuple[object, ...]:
    """Return a key that two findings of one fault share. A wrong value replaced by another is a new fault."""
    zone = "record" if finding.zone_index is None else origins[finding.zone_index]
    value = len(finding.value) if finding.code == "invalidLength" else finding.value
    return zone, finding.code, finding.tag, finding.indicator, finding.subfield, finding.position, value
