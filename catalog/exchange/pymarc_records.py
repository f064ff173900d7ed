"""Records to and from pymarc's, for scripts that hold those."""

import pymarc

from catalog.marc.recognition import likely_formats
from catalog.marc.record import FAMILIES, MARC21, MarcRecord, Zone


def to_pymarc(record: MarcRecord) -> pymarc.Record:
    """Return the same Guide and zones as a pymarc record, whose `as_marc()` writes UTF-8."""
    # With `to_unicode` pymarc flags MARC 21 as UTF-8 in Guide/09, where INTERMARC has data of its own.
    converted = pymarc.Record(to_unicode=record.family == MARC21, force_utf8=True)
    converted.leader = pymarc.Leader(record.guide)  # given to the constructor, it would be made to end with 4500
    converted.fields = [_field(zone) for zone in record.zones]
    return converted


def from_pymarc(record: pymarc.Record, family: str | None = None) -> MarcRecord:
    """Return a pymarc record as ours. Raise ValueError if it holds bytes, or if nothing tells its family."""
    guide, zones = str(record.leader), tuple(map(_zone, record.fields))
    candidates = [family] if family else likely_formats(guide, zones)
    if len(candidates) > 1 or candidates[0] not in FAMILIES:
        raise ValueError(f"the record is {' or '.join(candidates)}; family must be one of {', '.join(FAMILIES)}")
    return MarcRecord(guide, zones, candidates[0])


def _field(zone: Zone) -> pymarc.Field:
    # pymarc takes the kind of a field from its tag, and would drop the value of Aleph's FMT.
    field = pymarc.Field(zone.tag)
    field.control_field = zone.is_control
    if zone.is_control:
        field.data = zone.value
    else:
        field.indicators = list(zone.indicators)
        field.subfields = [pymarc.Subfield(code, value) for code, value in zone.subfields]
    return field


def _zone(field: pymarc.Field) -> Zone:
    if isinstance(field, pymarc.RawField):
        raise ValueError(f"field {field.tag} holds bytes; read the record with to_unicode=True")
    if field.control_field or (field.data and not field.subfields):  # pymarc's XML reader leaves FMT so
        return Zone(field.tag, value=field.data or "")
    subfields = tuple((code, value) for code, value in field.subfields)
    return Zone(field.tag, field.indicator1 + field.indicator2, subfields)
