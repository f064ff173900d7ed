"""What a new record, zone or coded value starts as."""

from datetime import date

from catalog.marc import coded
from catalog.marc.definitions import Definitions
from catalog.marc.findings import Mode
from catalog.marc.record import MarcRecord, Zone, is_control_tag
from catalog.marc.scope import Scope
from catalog.marc.tables import CodedRow, Role, Status, SubfieldRow, ZoneTable


def new_record(definitions: Definitions, document_type: str | None, record_type: str | None, today: date) -> MarcRecord:
    """A Guide and the zones that every such record has; its data zones have no subfield yet."""
    guide = with_types(definitions.new_guide, definitions, document_type, record_type)
    scope = Scope.of(guide, definitions, Mode.CURRENT)
    expected = [table for table in definitions.entry_zones if scope.expects(table) and not table.system]
    return MarcRecord(guide, tuple(new_zone(table, scope, today) for table in expected), definitions.family)


def with_types(guide: str, definitions: Definitions, document_type: str | None, record_type: str | None) -> str:
    """The Guide with these types written in. One that it names already, or that is None, is left as it is."""
    for row in (definitions.record_type(record_type), definitions.document_type(document_type)):
        if row and not row.pattern.matches(guide):
            guide = row.pattern.written_into(guide)
    return guide


def new_zone(table: ZoneTable, scope: Scope, today: date) -> Zone:
    if is_control_tag(table.tag):
        return Zone(table.tag, value=new_coded_value(table, scope, today))
    rows = (table.indicator(1), table.indicator(2))
    return Zone(table.tag, "".join((scope.inside(table).preselected(row) if row else None) or " " for row in rows))


def new_coded_value(layout: CodedRow, scope: Scope, today: date) -> str:
    text = layout.filler * (layout.length or 0)
    for position in scope.positions(layout):
        value = f"{today:%y%m%d}" if position.role == Role.CREATION_DATE else scope.preselected(position)
        if value and len(value) <= position.width:
            text = coded.write(text, layout, position, value)
    return text


def dated(record: MarcRecord, definitions: Definitions, today: date) -> MarcRecord:
    """The record as if it had been created today."""

    def redated(zone: Zone) -> Zone:
        table = definitions.zones.get(zone.tag)
        position = coded.position_with_role(table, Role.CREATION_DATE)
        if table is None or position is None or zone.value is None:
            return zone
        return zone._replace(value=coded.write(zone.value, table, position, f"{today:%y%m%d}"[: position.width]))

    return record._replace(zones=tuple(map(redated, record.zones)))


def starts_shown(row: SubfieldRow, scope: Scope) -> bool:
    """Whether a new zone has a box for this subfield. The others on offer are one click away."""
    return scope.offers(row) and scope.status(row) != Status.OPTIONAL
