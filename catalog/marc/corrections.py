"""Applying the correction that a finding carries."""

from collections.abc import Iterable

from catalog.marc.findings import Finding
from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone


def place_in_order(tags: Iterable[str], added: str) -> int:
    """Return where a zone is added: after the last one whose tag is not greater. The others are never sorted."""
    return max((place for place, tag in enumerate(tags, 1) if tag <= added), default=0)


def with_zone_in_order(record: MarcRecord, added: Zone) -> MarcRecord:
    place = place_in_order((zone.tag for zone in record.zones), added.tag)
    return record._replace(zones=(*record.zones[:place], added, *record.zones[place:]))


def corrected_index(finding: Finding) -> int | None:
    """The index of the zone that the correction replaces; None if it adds one, or changes the Guide."""
    correction = finding.correction
    if correction is None or correction.is_added or correction.zone.tag == GUIDE_TAG:
        return None
    return finding.zone_index if correction.zone_index is None else correction.zone_index


def corrected(record: MarcRecord, finding: Finding) -> MarcRecord:
    """The record with this finding's correction. Validate it again before applying another."""
    if finding.correction is None:
        return record
    for other in finding.correction.others:
        record = corrected(record, finding._replace(correction=other))
    zone = finding.correction.zone
    if zone.tag == GUIDE_TAG:
        return record._replace(guide=zone.value or "")
    if (index := corrected_index(finding)) is None:
        return with_zone_in_order(record, zone)
    return record._replace(zones=(*record.zones[:index], zone, *record.zones[index + 1 :]))
