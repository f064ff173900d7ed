"""A record laid out for reading: each zone and subfield with its label, and its codes in words."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from catalog.marc import coded
from catalog.marc.definitions import Definitions
from catalog.marc.findings import ERROR, NOTE, WARNING, Finding
from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables import CodedRow, PositionRow, Role, ZoneTable
from catalog.messages import code_label, describe, locate, tag_name
from catalog.models import Record

SEVERITIES = (ERROR, WARNING, NOTE)
_GUIDE_ANCHOR = "guide"


class Meaning(NamedTuple):
    label: str
    value: str


class ShownFinding(NamedTuple):
    severity: str
    anchor: str  # empty if the zone is missing
    place: str
    name: str
    message: str


class ShownSubfield(NamedTuple):
    code: str
    label: str
    value: str
    is_coded: bool = False
    meaning: str = ""
    authority: Record | None = None


class ShownZone(NamedTuple):
    anchor: str
    zone: Zone
    name: str
    table: ZoneTable | None
    opens_block: bool
    meanings: list[Meaning]  # of the indicators, or of the positions of a control zone
    subfields: list[ShownSubfield]
    findings: list[ShownFinding]
    severity: str
    outdated_from: Record | None  # the authority whose heading differs from this zone's


def shown_findings(findings: Sequence[Finding], definitions: Definitions) -> list[ShownFinding]:
    return [
        ShownFinding(each.severity, _anchor(each), locate(each), code_label(each.code), describe(each, definitions))
        for each in findings
    ]


def _anchor(finding: Finding) -> str:
    if finding.zone_index is None:
        return _GUIDE_ANCHOR if finding.tag == GUIDE_TAG else ""
    return f"zone-{finding.zone_index + 1}"


def shown_zones(
    marc: MarcRecord, scope: Scope, findings: Sequence[Finding], authorities: Mapping[str, Record]
) -> list[ShownZone]:
    """The Guide, then every zone in the record's order."""
    by_anchor = defaultdict(list)
    for finding in findings:
        by_anchor[_anchor(finding)].append(finding)
    shown: list[ShownZone] = []
    for index, zone in enumerate([Zone(GUIDE_TAG, value=marc.guide), *marc.zones]):
        anchor = f"zone-{index}" if index else _GUIDE_ANCHOR
        table, own = scope.definitions.zones.get(zone.tag), by_anchor[anchor]
        outdated = next((each.value for each in own if each.code == "headingDiffers"), "")
        shown.append(
            ShownZone(
                anchor=anchor,
                zone=zone,
                name=tag_name(zone.tag),
                table=table,
                opens_block=index > 1 and zone.tag[:1] != shown[-1].zone.tag[:1],
                meanings=_zone_meanings(zone, table, scope) if table else [],
                subfields=[_subfield(code, value, table, scope, authorities) for code, value in zone.subfields],
                findings=shown_findings(own, scope.definitions),
                severity=min((each.severity for each in own), key=SEVERITIES.index, default=""),
                outdated_from=authorities.get(outdated),
            )
        )
    return shown


def _zone_meanings(zone: Zone, table: ZoneTable, scope: Scope) -> list[Meaning]:
    if zone.value is not None:
        return _position_meanings(zone.value, table, scope)
    meanings = []
    for number, value in enumerate(zone.indicators, 1):
        row = table.indicator(number)
        if row and value != " " and (choice := row.by_value.get(value)) and choice.label:
            meanings.append(Meaning(row.label, choice.label))
    return meanings


def _subfield(
    code: str, value: str, table: ZoneTable | None, scope: Scope, authorities: Mapping[str, Record]
) -> ShownSubfield:
    row = table.by_code.get(code) if table else None
    if table is None or row is None:
        return ShownSubfield(code, "", value)
    if table.link_type and code == table.link_subfield:
        return ShownSubfield(code, row.label, value, is_coded=True, authority=authorities.get(value))
    if layout := scope.definitions.layout(row):
        meaning = " · ".join(each.value for each in _position_meanings(value, layout, scope))
        return ShownSubfield(code, row.label, value, is_coded=True, meaning=meaning)
    return ShownSubfield(code, row.label, value, bool(row.code_list), _listed(row.code_list, value, scope))


def _position_meanings(text: str, layout: CodedRow, scope: Scope) -> list[Meaning]:
    """Only the positions that say something. A text of the wrong length may be shifted, so it is not read."""
    if layout.length and len(text) != layout.length:
        return []
    return [
        Meaning(position.label, _in_words(value, position, scope))
        for position in scope.positions(layout)
        if position.role != Role.COMPUTED and not coded.is_unset(value := coded.read(text, position), layout)
    ]


def _in_words(value: str, position: PositionRow, scope: Scope) -> str:
    choice = position.by_value.get(value) or position.by_value.get(value.rstrip())
    return (choice.label if choice else _listed(position.code_list, value.rstrip(), scope)) or value


def _listed(list_name: str, code: str, scope: Scope) -> str:
    code_list = scope.definitions.code_lists.get(list_name)
    row = code_list.by_code.get(code) if code_list else None
    return row.label if row else ""
