"""What a new record, zone or coded value starts as."""

from datetime import date

from catalog.marc import coded
from catalog.marc.findings import Mode
from catalog.marc.record import GUIDE_TAG, IDENTIFIER_TAG, MarcRecord, Zone, is_control_tag
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import CodedRow, Role, ZoneTable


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
    table = scope.with_defaults(table)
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


def as_new_record(record: MarcRecord, definitions: Definitions, today: date) -> MarcRecord:
    """The record as if it were created today: without what identifies it, and not yet corrected."""
    zones = (zone for zone in record.zones if not is_identifying(zone.tag, definitions))
    guide = as_new_guide(record.guide, definitions)
    return MarcRecord(guide, tuple(dated_zone(zone, definitions, today) for zone in zones), record.family)


def is_identifying(tag: str, definitions: Definitions) -> bool:
    table = definitions.zones.get(tag)
    return tag == IDENTIFIER_TAG or (table is not None and table.system)


def as_new_guide(guide: str, definitions: Definitions) -> str:
    table = definitions.zones.get(GUIDE_TAG)
    position = coded.position_with_role(table, Role.RECORD_STATUS)
    if table is None or position is None:
        return guide
    return coded.write(guide, table, position, coded.read(definitions.new_guide, position))


def dated_zone(zone: Zone, definitions: Definitions, today: date) -> Zone:
    table = definitions.zones.get(zone.tag)
    position = coded.position_with_role(table, Role.CREATION_DATE)
    if table is None or position is None or zone.value is None:
        return zone
    return zone._replace(value=coded.write(zone.value, table, position, f"{today:%y%m%d}"[: position.width]))
