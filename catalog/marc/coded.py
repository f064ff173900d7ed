"""Reads and writes fixed positions: the Guide, 008, `$w`."""

from datetime import datetime

from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import CodedRow, PositionRow, Role, SubfieldRow, ZoneTable

CORRECTED = "c"


def read(text: str, position: PositionRow) -> str:
    return text[position.start : position.end + 1]


def span(name: str) -> slice:
    """Return the characters that a position's name, such as `05` or `06-08`, stands for."""
    start, _dash, end = name.partition("-")
    return slice(int(start), int(end or start) + 1)


def write(text: str, layout: CodedRow, position: PositionRow, value: str) -> str:
    """Put `value` at its place. A short text is padded first; a long one is never cut."""
    if len(value) > position.width:
        raise ValueError(f"{value!r} does not fit position {position.name}")
    padded = text.ljust(max(layout.length or 0, position.end + 1), layout.filler)
    return padded[: position.start] + value.ljust(position.width, layout.filler) + padded[position.end + 1 :]


def is_unset(value: str, layout: CodedRow) -> bool:
    return not value.strip(layout.filler + " ")


def in_words(value: str, row: PositionRow | SubfieldRow, definitions: Definitions) -> str:
    """The label of a code, from the position's own values or else the row's code list; empty if it has none."""
    code = value.rstrip()
    if isinstance(row, PositionRow) and (choice := row.by_value.get(value) or row.by_value.get(code)):
        return choice.label
    code_list = definitions.code_lists.get(row.code_list)
    listed = code_list.by_code.get(code) if code_list else None
    return listed.label if listed else ""


def position_with_role(layout: CodedRow | None, role: str) -> PositionRow | None:
    return next((position for position in layout.positions if position.role == role), None) if layout else None


def _set_value(text: str | None, layout: CodedRow | None, role: str) -> str:
    position = position_with_role(layout, role)
    if text is None or layout is None or position is None:
        return ""
    value = read(text, position)
    return "" if is_unset(value, layout) else value


def record_value(record: MarcRecord, definitions: Definitions, role: str) -> str:
    """What the control zones say for this role, such as the record's language; empty if they say nothing."""
    for table in definitions.control_zones:
        zone = record.first(table.tag)
        if zone and (value := _set_value(zone.value, table, role)):
            return value
    return ""


def with_values(record: MarcRecord, definitions: Definitions, values: dict[Role, str]) -> MarcRecord:
    """The record with these values at the positions of its control zones that have these roles."""

    def written(zone: Zone) -> Zone:
        table = definitions.zones.get(zone.tag)
        for role, value in values.items():
            if table and zone.value is not None and (position := position_with_role(table, role)):
                zone = zone._replace(value=write(zone.value, table, position, value))
        return zone

    return record._replace(zones=tuple(map(written, record.zones)))


def zone_value(zone: Zone, table: ZoneTable | None, definitions: Definitions, role: str) -> str:
    """What the zone's coded subfield says for this role, such as its script; empty if it says nothing."""
    if table is None:
        return ""
    for code, text in zone.subfields:
        row = table.by_code.get(code)
        if row and (row.positions or row.positions_from) and (value := _set_value(text, definitions.layout(row), role)):
            return value
    return ""


def timestamp(moment: datetime) -> str:
    """Return a moment as MARC writes it, to a tenth of a second."""
    return f"{moment:%Y%m%d%H%M%S}.{moment.microsecond // 100_000}"


def stamped(record: MarcRecord, definitions: Definitions) -> MarcRecord:
    """Write the local time into the zone that dates the last change, if the format has one."""
    table = next((each for each in definitions.control_zones if position_with_role(each, Role.LAST_CHANGE)), None)
    position = position_with_role(table, Role.LAST_CHANGE)
    if table is None or position is None:
        return record
    zones, tags = list(record.zones), [zone.tag for zone in record.zones]
    if table.tag in tags:
        place = tags.index(table.tag)
        text = zones[place].value
        if text is None:
            return record
    else:
        place, text = next((index for index, tag in enumerate(tags) if tag > table.tag), len(tags)), ""
    now = timestamp(datetime.now().astimezone())[: position.width]
    zones[place : place + (table.tag in tags)] = [Zone(table.tag, value=write(text, table, position, now))]
    return record._replace(zones=tuple(zones))


def marked_corrected(record: MarcRecord, definitions: Definitions) -> MarcRecord:
    record = stamped(record, definitions)
    guide = definitions.zones.get(GUIDE_TAG)
    position = position_with_role(guide, Role.RECORD_STATUS)
    if guide is None or position is None:
        return record
    return record._replace(guide=write(record.guide, guide, position, CORRECTED))
