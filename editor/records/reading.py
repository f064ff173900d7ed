"""A record laid out for reading: each zone and subfield with its label, and its codes in words."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from catalog.marc import coded
from catalog.marc.findings import ERROR, NOTE, WARNING, Finding
from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables import CodedRow, PositionRow, Role, Status, ZoneTable
from catalog.messages import code_label, describe, locate, tag_name
from catalog.models import Record

_SEVERITIES = (ERROR, WARNING, NOTE)
_GUIDE_ANCHOR = "guide"
_LABEL_WIDTH = 32


class Meaning(NamedTuple):
    label: str
    value: str


class Place(NamedTuple):
    name: str
    anchor: str  # of the first finding there; empty if the zone is missing
    times: int


class FindingGroup(NamedTuple):
    """The findings of one kind, for the summary."""

    severity: str
    name: str
    places: list[Place]


class ShownSubfield(NamedTuple):
    code: str
    label: str
    full_label: str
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
    indicators: list[Meaning]
    positions: list[Meaning]  # of a control zone
    subfields: list[ShownSubfield]
    findings: list[tuple[str, str]]  # severity and message
    severity: str
    outdated_from: Record | None  # the authority whose heading differs from this zone's
    absent_number: str  # of the authority that the zone names, if the catalogue lacks it


def finding_groups(findings: Sequence[Finding]) -> list[FindingGroup]:
    """The gravest first."""
    anchors: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for finding in sorted(findings, key=lambda each: _SEVERITIES.index(each.severity)):
        anchors[finding.severity, finding.code][locate(finding)].append(_anchor(finding))
    return [
        FindingGroup(severity, code_label(code), [Place(name, found[0], len(found)) for name, found in places.items()])
        for (severity, code), places in anchors.items()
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
        values = {each.code: each.value for each in own}
        shown.append(
            ShownZone(
                anchor=anchor,
                zone=zone,
                name=tag_name(zone.tag),
                table=table,
                opens_block=index > 1 and zone.tag[:1] != shown[-1].zone.tag[:1],
                indicators=_indicator_meanings(zone, table) if table else [],
                positions=_position_meanings(zone.value, table, scope) if table and zone.value else [],
                subfields=[_subfield(code, value, table, scope, authorities) for code, value in zone.subfields],
                findings=[(each.severity, describe(each, scope.definitions)) for each in own],
                severity=min((each.severity for each in own), key=_SEVERITIES.index, default=""),
                outdated_from=authorities.get(values.get("headingDiffers", "")),
                absent_number=values.get("unknownAuthority", ""),
            )
        )
    return shown


def _indicator_meanings(zone: Zone, table: ZoneTable) -> list[Meaning]:
    """A value of one word, such as "Oui", needs the name of its indicator; the others speak for themselves."""
    return [
        Meaning("" if " " in choice.label else row.label, choice.label)
        for number, value in enumerate(zone.indicators, 1)
        if value != " " and (row := table.indicator(number)) and (choice := row.by_value.get(value)) and choice.label
    ]


def _subfield(
    code: str, value: str, table: ZoneTable | None, scope: Scope, authorities: Mapping[str, Record]
) -> ShownSubfield:
    row = table.by_code.get(code) if table else None
    if table is None or row is None:
        return ShownSubfield(code, "", "", value)
    label, full_label = _short(row.label), row.label
    if table.link_type and code == table.link_subfield:
        return ShownSubfield(code, label, full_label, value, is_coded=True, authority=authorities.get(value))
    if layout := scope.definitions.layout(row):
        meaning = " · ".join(each.value for each in _position_meanings(value, layout, scope))
        return ShownSubfield(code, label, full_label, value, is_coded=True, meaning=meaning)
    return ShownSubfield(code, label, full_label, value, bool(row.code_list), _listed(row.code_list, value, scope))


def _position_meanings(text: str, layout: CodedRow, scope: Scope) -> list[Meaning]:
    """Only the positions that say something. A text of the wrong length may be shifted, so it is not read."""
    if layout.length and len(text) != layout.length:
        return []
    return [
        Meaning(_short(position.label), _in_words(value, position, scope))
        for position in scope.positions(layout)
        if _is_worth_reading(position, scope) and not coded.is_unset(value := coded.read(text, position), layout)
    ]


def _short(label: str) -> str:
    """A label too long for its column loses the advice in brackets at its end."""
    return label.rsplit(" (", 1)[0] if len(label) > _LABEL_WIDTH and label.endswith(")") else label


def _is_worth_reading(position: PositionRow, scope: Scope) -> bool:
    is_free_extra = scope.status(position) == Status.OPTIONAL and not (position.values or position.code_list)
    return position.role != Role.COMPUTED and not is_free_extra


def _in_words(value: str, position: PositionRow, scope: Scope) -> str:
    choice = position.by_value.get(value) or position.by_value.get(value.rstrip())
    return (choice.label if choice else _listed(position.code_list, value.rstrip(), scope)) or value


def _listed(list_name: str, code: str, scope: Scope) -> str:
    code_list = scope.definitions.code_lists.get(list_name)
    row = code_list.by_code.get(code) if code_list else None
    return row.label if row else ""
