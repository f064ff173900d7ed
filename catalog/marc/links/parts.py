"""The links that a record holds. A zone has one, except a subject, which has one more for each subdivision."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import LinkKind
from catalog.marc.tables.rows import ZoneTable

_HEADING = LinkKind.HEADING.value  # reading a member from its enumeration is slow


class LinkPart(NamedTuple):
    """The subfields of a zone from `start` up to `stop`, which concern the record that bears `number`."""

    table: ZoneTable
    zone: Zone
    number: str
    start: int
    stop: int
    is_subdivision: bool = False

    @property
    def own(self) -> Zone:
        return self.zone._replace(subfields=self.zone.subfields[self.start : self.stop])

    @property
    def link_index(self) -> int:
        return self.start + [code for code, _value in self.own.subfields].index(self.table.link_subfield)

    def replaced_by(self, own: Zone) -> Zone:
        """The whole zone, with other subfields in this part."""
        subfields = self.zone.subfields
        return own._replace(subfields=(*subfields[: self.start], *own.subfields, *subfields[self.stop :]))


def parts_of(zone: Zone, table: ZoneTable | None) -> list[LinkPart]:
    if table is None or not table.link_subfield:
        return []
    code, subfields = table.link_subfield, zone.subfields
    if not table.takes_subdivisions:
        for own, value in subfields:
            if own == code:
                number = value if table.kind == _HEADING else value.strip()
                return [tuple.__new__(LinkPart, (table, zone, number, 0, len(subfields), False))] if number else []
        return []
    places = [place for place, (own, _value) in enumerate(subfields) if own == code]
    if not places:
        return []
    parts = []
    for place, stop in zip(places, [*places[1:], len(subfields)], strict=False):
        is_subdivision = place > 0 and (place != places[0] or _follows_unlinked_head(zone, place, table))
        if number := subfields[place][1].strip():
            parts.append(LinkPart(table, zone, number, place if is_subdivision else 0, stop, is_subdivision))
    return parts


def _follows_unlinked_head(zone: Zone, place: int, table: ZoneTable) -> bool:
    return any(code in table.transferred_subfields for code, _value in zone.subfields[:place])


def links_of(
    record: MarcRecord, definitions: Definitions, among: Mapping[str, ZoneTable] | None = None
) -> Iterator[LinkPart]:
    tables = definitions.link_zones if among is None else among
    for zone in record.zones:
        if zone.tag in tables:
            yield from parts_of(zone, tables[zone.tag])


def targets_format(table: ZoneTable, definitions: Definitions) -> Definitions:
    """The format of the records that this zone names."""
    return (definitions.authorities or definitions) if table.names_authority else definitions


def relation_label(part: LinkPart) -> str:
    """What the zone's indicators say of the link, such as `Suite de`; empty if they say nothing."""
    rows = (row for row in part.table.indicators if row.label and row.number != part.table.transferred_indicator)
    values = (row.by_value.get(part.zone.indicators.ljust(2)[row.number - 1]) for row in rows)
    return next((value.label for value in values if value), "")
