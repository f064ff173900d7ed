"""A record of the BnF as the start of one of our own."""

from datetime import date

from catalog.marc.corrections import with_zone_in_order
from catalog.marc.match_keys import source_zone
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import LinkRole

AGENCY = "FrPBN"
_DATE_SUBFIELD = "d"


def naming_its_source(marc: MarcRecord, definitions: Definitions, today: date) -> MarcRecord:
    """The source zone does not repeat, so the BnF takes the place of the source that its own record names."""
    table = source_zone(definitions)
    if table is None or not marc.identifier:
        return marc
    row = table.link_rows(LinkRole.SOURCE)[0]
    subfields = [(row.subfields, AGENCY), (row.subfield, marc.identifier), (_DATE_SUBFIELD, f"{today:%Y%m%d}")]
    source = Zone(table.tag, "  ", tuple(each for each in subfields if each[0] in table.by_code))
    kept = tuple(zone for zone in marc.zones if zone.tag != table.tag or table.repeatable is not False)
    return with_zone_in_order(marc._replace(zones=kept), source)
