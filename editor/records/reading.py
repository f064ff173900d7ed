"""A record laid out for reading: each zone and subfield with its label, and its codes in words."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from catalog.links.targets import Targets
from catalog.marc import coded
from catalog.marc.findings import Finding
from catalog.marc.links.copies import comparable, lent_subfields
from catalog.marc.links.parts import parts_of, relation_label
from catalog.marc.punctuation import readable
from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import CodedRow, PositionRow, Role, Status, ZoneTable
from catalog.models import Record
from catalog.wording.findings import describe, tag_name
from editor.records.summary import GUIDE_ANCHOR, SEVERITIES, anchor_of

_LABEL_WIDTH = 32
_OUTDATED = ("headingDiffers", "copyDiffers", "formerNumber")


class Meaning(NamedTuple):
    label: str
    value: str


class ShownSubfield(NamedTuple):
    code: str
    label: str
    full_label: str
    value: str
    is_coded: bool = False
    meaning: str = ""
    target: Record | None = None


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
    outdated_from: list[Record]  # the targets whose heading or title differs from this zone's copy
    unanswered: list[Record]  # the targets that lack their link back
    contradicting: list[Record]  # those whose link back says something else
    absent_number: str  # of the authority that the zone names, if the catalogue lacks it


class NamedRecord(NamedTuple):
    record: Record
    table: ZoneTable
    relation: str
    name: str  # of a bibliographic record: the title by which links quote it


def shown_zones(marc: MarcRecord, scope: Scope, findings: Sequence[Finding], targets: Targets) -> list[ShownZone]:
    """The Guide, then every zone in the record's order."""
    by_anchor = defaultdict(list)
    for finding in findings:
        by_anchor[anchor_of(finding)].append(finding)
    shown: list[ShownZone] = []
    for index, zone in enumerate([Zone(GUIDE_TAG, value=marc.guide), *marc.zones]):
        anchor = f"zone-{index}" if index else GUIDE_ANCHOR
        table, own = scope.definitions.zones.get(zone.tag), by_anchor[anchor]
        values = {each.code: each.value for each in own}
        linked = {part.number: target for part in parts_of(zone, table) if (target := targets.of(part))}
        shown.append(
            ShownZone(
                anchor=anchor,
                zone=zone,
                name=tag_name(zone.tag),
                table=table,
                opens_block=index > 1 and zone.tag[:1] != shown[-1].zone.tag[:1],
                indicators=_indicator_meanings(zone, table) if table else [],
                positions=_position_meanings(zone.value, table, scope) if table and zone.value else [],
                subfields=[_subfield(code, value, table, scope, linked) for code, value in zone.subfields],
                findings=[(each.severity, describe(each, scope.definitions)) for each in own],
                severity=min((each.severity for each in own), key=SEVERITIES.index, default=""),
                outdated_from=[linked[each.value] for each in own if each.code in _OUTDATED],
                unanswered=[linked[each.value] for each in own if each.code == "missingReciprocal"],
                contradicting=[linked[each.value] for each in own if each.code == "reciprocalDiffers"],
                absent_number=values.get("unknownAuthority", ""),
            )
        )
    return shown


def named_records(targets: Targets, definitions: Definitions) -> list[NamedRecord]:
    """The catalogue's records that this one names, in its order, once for each tag."""
    found: dict[tuple[int, str], NamedRecord] = {}
    for part in targets.parts:
        if (target := targets.of(part)) and (marc := targets.marc_of(part)):
            lent = [] if target.is_authority else lent_subfields(marc, definitions)
            name = comparable(lent[0][1]) if lent and target.title else ""
            found.setdefault((target.pk, part.table.tag), NamedRecord(target, part.table, relation_label(part), name))
    return list(found.values())


def _indicator_meanings(zone: Zone, table: ZoneTable) -> list[Meaning]:
    """A value of one word, such as "Oui", needs the name of its indicator; the others speak for themselves."""
    return [
        Meaning("" if " " in choice.label else row.label, choice.label)
        for number, value in enumerate(zone.indicators, 1)
        if value != " " and (row := table.indicator(number)) and (choice := row.by_value.get(value)) and choice.label
    ]


def _subfield(
    code: str, value: str, table: ZoneTable | None, scope: Scope, linked: Mapping[str, Record]
) -> ShownSubfield:
    row = table.by_code.get(code) if table else None
    if table is None or row is None:
        return ShownSubfield(code, "", "", value)
    label, full_label = _short(row.label), row.label
    if code == table.link_subfield:
        return ShownSubfield(
            code, label, full_label, value, is_coded=True, target=linked.get(value) or linked.get(value.strip())
        )
    if layout := scope.definitions.layout(row):
        meaning = " · ".join(each.value for each in _position_meanings(value, layout, scope))
        return ShownSubfield(code, label, full_label, value, is_coded=True, meaning=meaning)
    meaning = coded.in_words(value, row, scope.definitions)
    return ShownSubfield(code, label, full_label, readable(value), bool(row.code_list), meaning)


def _position_meanings(text: str, layout: CodedRow, scope: Scope) -> list[Meaning]:
    """Only the positions that say something. A text of the wrong length may be shifted, so it is not read."""
    if layout.length and len(text) != layout.length:
        return []
    return [
        Meaning(_short(position.label), coded.in_words(value, position, scope.definitions) or value)
        for position in scope.positions(layout)
        if _is_worth_reading(position, scope) and not coded.is_unset(value := coded.read(text, position), layout)
    ]


def _short(label: str) -> str:
    """A label too long for its column loses the advice in brackets at its end."""
    return label.rsplit(" (", 1)[0] if len(label) > _LABEL_WIDTH and label.endswith(")") else label


def _is_worth_reading(position: PositionRow, scope: Scope) -> bool:
    is_free_extra = scope.status(position) == Status.OPTIONAL and not (position.values or position.code_list)
    return position.role != Role.COMPUTED and not is_free_extra
