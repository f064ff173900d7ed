"""A change of title: the record that starts, and the one that ends."""

from datetime import date
from typing import NamedTuple

from catalog.marc import coded
from catalog.marc.corrections import with_zone_in_order
from catalog.marc.links.parts import LinkPart
from catalog.marc.new_records import as_new_record, new_zone
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import LinkRole, LinkRow
from catalog.marc.tables.rows import Role, ZoneTable
from catalog.marc.unnumbered import unnumbered

CURRENT, CEASED = "c", "d"


class Dates(NamedTuple):
    first: str
    last: str
    is_current: bool


def dates_of(record: MarcRecord, definitions: Definitions) -> Dates:
    first, last, kind = (
        coded.record_value(record, definitions, role) for role in (Role.FIRST_DATE, Role.LAST_DATE, Role.DATE_KIND)
    )
    return Dates(first.strip(), last.strip(), kind == CURRENT)


def years_of(record: MarcRecord, definitions: Definitions) -> str:
    """`1998-2004`, `1998-` for a title that still appears, or `1998`."""
    first, last, is_current = dates_of(record, definitions)
    return f"{first}-" if is_current and first else "-".join(filter(None, [first or "?" * bool(last), last]))


def may_be_appearing(record: MarcRecord, definitions: Definitions) -> bool:
    """Whether the record has coded dates, and they do not say that it has ceased."""
    has_dates = any(record.first(table.tag) for table in definitions.control_zones if _dates_in(table))
    return has_dates and coded.record_value(record, definitions, Role.DATE_KIND) != CEASED


def _dates_in(table: ZoneTable) -> bool:
    return coded.position_with_role(table, Role.DATE_KIND) is not None


def successor(former: MarcRecord, table: ZoneTable, scope: Scope, today: date) -> MarcRecord:
    """What a new title keeps of the former one. `table` is the zone that will link it back."""
    definitions, rows = scope.definitions, table.link_rows(LinkRole.LEFT_BEHIND)

    def kept(zone: Zone) -> Zone | None:
        own = definitions.zones.get(zone.tag)
        left = {row.subfield for row in rows if row.tag == zone.tag}
        if "" in left or (own and own.link_subfield and not own.names_authority):
            return None
        remaining = tuple(subfield for subfield in zone.subfields if subfield[0] not in left)
        return zone._replace(subfields=remaining) if remaining or zone.is_control else None

    record = as_new_record(unnumbered(former, scope), definitions, today)
    record = record._replace(zones=tuple(filter(None, map(kept, record.zones))))
    return coded.with_values(record, definitions, {Role.DATE_KIND: CURRENT, Role.FIRST_DATE: "", Role.LAST_DATE: ""})


def closing_row(part: LinkPart) -> LinkRow | None:
    """The row by which this link says that its target has ceased."""
    return next((row for row in part.table.link_rows(LinkRole.CLOSING) if row.accepts(part.zone.indicators)), None)


def open_dates(former: MarcRecord, table: ZoneTable) -> list[str]:
    """Quote the subfields that belong to the former title alone and end with a hyphen, such as `260 $d 2002-`."""
    return [
        f"{row.tag} ${row.subfield} {value}"
        for row in table.link_rows(LinkRole.LEFT_BEHIND)
        for zone in former.tagged(row.tag)
        for value in zone.values(row.subfield)
        if value.rstrip(" .]").endswith("-")
    ]


def closed(record: MarcRecord, row: LinkRow, year: str, last_issue: str, scope: Scope, today: date) -> MarcRecord:
    """The record as a title that has ceased. The last issue ends its last open run, or else starts a zone."""
    record = coded.with_values(record, scope.definitions, {Role.DATE_KIND: CEASED, Role.LAST_DATE: year})
    if not last_issue:
        return record
    table = scope.definitions.zones.get(row.tag) or ZoneTable(tag=row.tag)
    blank, ending = new_zone(table, scope, today), (row.subfield, last_issue)
    runs = [zone for zone in record.tagged(row.tag) if zone.indicators == blank.indicators]
    if not runs or runs[-1].first(row.subfield):
        return with_zone_in_order(record, blank._replace(subfields=(ending,)))
    earlier = [subfield for subfield in runs[-1].subfields if subfield[0] < row.subfield]
    place = runs[-1].subfields.index(earlier[-1]) + 1 if earlier else 0
    ended = runs[-1]._replace(subfields=(*runs[-1].subfields[:place], ending, *runs[-1].subfields[place:]))
    return record._replace(zones=tuple(ended if zone is runs[-1] else zone for zone in record.zones))
