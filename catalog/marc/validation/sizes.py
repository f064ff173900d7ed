"""Warnings for a zone or a record that is too long for ISO 2709, whose lengths have four and five digits."""

from catalog.marc.findings import WARNING, Context, Finding
from catalog.marc.record import (
    DIRECTORY_ENTRY_LENGTH,
    GUIDE_LENGTH,
    GUIDE_TAG,
    MAX_ISO2709_BYTES,
    MAX_ZONE_BYTES,
    MarcRecord,
    Zone,
)
from catalog.marc.scope import Scope

_MOST_BYTES_IN_CHARACTER = 4


def size_findings(record: MarcRecord, scope: Scope, context: Context) -> list[Finding]:
    """Sizes are those of the record written in UTF-8."""
    zones = record.zones
    characters = 4 * len(zones)
    for _tag, _indicators, subfields, control_value in zones:
        characters += len(control_value) if control_value else len(subfields)
        for _code, value in subfields:
            characters += len(value)
    if characters * _MOST_BYTES_IN_CHARACTER <= MAX_ZONE_BYTES:  # most records, which are spared being encoded
        return []
    sizes = list(map(_size, zones))
    findings = [
        Finding(WARNING, "fieldTooLong", zone_index=index, value=str(size))
        for index, size in enumerate(sizes)
        if size > MAX_ZONE_BYTES
    ]
    total = (
        GUIDE_LENGTH + DIRECTORY_ENTRY_LENGTH * len(zones) + sum(sizes) + 2
    )  # the ends of the directory and the record
    if total > MAX_ISO2709_BYTES:
        findings.append(Finding(WARNING, "recordTooLong", GUIDE_TAG, value=str(total)))
    return findings


def _size(zone: Zone) -> int:
    text = zone.value
    if text is None:
        text = zone.indicators.ljust(2) + "".join([f"${code}{value}" for code, value in zone.subfields])
    return len(text.encode(errors="replace")) + 1
