"""Faults that a record brings from another system, or that an earlier import left in it."""

import re
from collections.abc import Iterator

from catalog.marc import mnemonics, recognition
from catalog.marc.findings import ERROR, WARNING, Context, Correction, Finding, Mode
from catalog.marc.record import GUIDE_LENGTH, GUIDE_TAG, INTERMARC, MARC21, MarcRecord, Zone, guide_with_true_layout
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions

# Alma writes `#`, Aleph `^`, and MarcEdit a backslash.
_BLANK_SIGN = re.compile(r"[#^\\]")


def guide_findings(record: MarcRecord, scope: Scope, context: Context) -> Iterator[Finding]:
    guide = record.guide
    if len(guide) != GUIDE_LENGTH:
        return
    if (right := guide_with_true_layout(record)) != guide:
        places = ", ".join(f"{place:02d}" for place in range(GUIDE_LENGTH) if guide[place] != right[place])
        yield Finding(WARNING, "wrongLayout", GUIDE_TAG, detail=places, correction=Correction(_guide_zone(right)))
    if record.family == MARC21 and recognition.other_kind(guide):
        yield Finding(WARNING, "otherKindOfRecord", GUIDE_TAG)
    if record.family == INTERMARC and recognition.looks_like_marc21(guide, record.zones):
        yield Finding(WARNING, "otherFormat", GUIDE_TAG)


def mnemonic_findings(record: MarcRecord, scope: Scope, context: Context) -> Iterator[Finding]:
    if scope.mode == Mode.CURRENT or record.family != MARC21:
        return
    braced = {index: zone for index, zone in enumerate(record.zones) for _code, value in zone.subfields if "{" in value}
    for zone_index, zone in braced.items():
        if found := next(filter(None, (mnemonics.STANDARD.search(value) for _code, value in zone.subfields)), None):
            subfields = tuple(
                (code, mnemonics.decoded(value, []) if mnemonics.STANDARD.search(value) else value)
                for code, value in zone.subfields
            )
            correction = Correction(zone._replace(subfields=subfields))
            yield Finding(WARNING, "undecodedMnemonic", zone_index=zone_index, value=found[0], correction=correction)


def without_blank_signs(record: MarcRecord, findings: list[Finding], definitions: Definitions) -> MarcRecord | None:
    """Return the record with real blanks in its fixed data, if a sign that stands for one has caused a finding.

    Elsewhere such a sign may be data: the BnF's own control zones hold `#`.
    """
    is_at_fault = any(each.value and (each.indicator or each.position) and _is_sign(each.value) for each in findings)
    if not (is_at_fault or _is_sign(record.guide)):
        return None
    blanked = record._replace(
        guide=_BLANK_SIGN.sub(" ", record.guide), zones=tuple(_blanked(zone, definitions) for zone in record.zones)
    )
    return None if blanked == record else blanked


def blank_sign_finding(record: MarcRecord, blanked: MarcRecord, *, is_error: bool) -> Finding:
    """Return the one finding that stands for every such sign, at the first place that has one."""
    pairs = enumerate(zip(record.zones, blanked.zones, strict=True))
    corrections = [Correction(after, index) for index, (before, after) in pairs if before != after]
    if record.guide != blanked.guide:
        corrections.insert(0, Correction(_guide_zone(blanked.guide)))
    first, *others = corrections
    at_fault = _guide_zone(record.guide) if first.zone_index is None else record.zones[first.zone_index]
    sign = next(old for old, new in zip(_text(at_fault), _text(first.zone), strict=True) if old != new)
    correction = first._replace(others=tuple(others))
    severity = ERROR if is_error else WARNING
    return Finding(severity, "signForBlank", first.zone.tag, first.zone_index, value=sign, correction=correction)


def _is_sign(text: str) -> bool:
    return _BLANK_SIGN.search(text) is not None


def _guide_zone(guide: str) -> Zone:
    return Zone(GUIDE_TAG, value=guide)


def _text(zone: Zone) -> str:
    return zone.value or zone.indicators + "".join(value for _code, value in zone.subfields)


def _blanked(zone: Zone, definitions: Definitions) -> Zone:
    table = definitions.zones.get(zone.tag)
    if zone.value is not None:
        is_coded = table is not None and definitions.layout(table) is not None
        return zone._replace(value=_BLANK_SIGN.sub(" ", zone.value)) if is_coded else zone
    subfields = tuple(
        (code, _BLANK_SIGN.sub(" ", value) if table and definitions.layout(table.by_code.get(code)) else value)
        for code, value in zone.subfields
    )
    return Zone(zone.tag, _BLANK_SIGN.sub(" ", zone.indicators), subfields)
