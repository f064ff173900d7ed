"""The zones that a new sheet starts with, and how they follow its types while nobody has touched them."""

from catalog.drafts.editing import Editing
from catalog.drafts.offers import shown_rows
from catalog.drafts.sheet import Origin, SheetZone
from catalog.drafts.zones import blank_zone
from catalog.marc.headings import headings_of, usual_heading_tag
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import ZoneTable


def starting_tags(scope: Scope) -> set[str]:
    tags = {table.tag for table in scope.definitions.entry_zones if scope.starts_with(table)}
    return (tags | {usual_heading_tag(scope)}) - {""}


def origin_for(zone: SheetZone, scope: Scope) -> Origin:
    """Say what an untouched zone is to the record.

    It is part of it if it is expected, or if it is usual and its defaults fill it. Else it waits to be touched.
    """
    table = scope.definitions.zones.get(zone.tag)
    if table is None:
        return Origin.TEMPLATE
    is_filled = all(box.value for box in zone.boxes) and not zone.is_blank
    is_expected = scope.expects(table) or zone.tag == usual_heading_tag(scope)
    return Origin.EXPECTED if is_expected or (is_filled and scope.starts_with(table)) else Origin.TEMPLATE


def add_expected_zones(editing: Editing, earlier: Scope | None = None, *, only_expected: bool = False) -> None:
    """Lay out the zones that this kind of record starts with and that the sheet lacks.

    After a change of type, a zone that the `earlier` type started with too is not put back: the cataloguer removed it.
    """
    scope = editing.scope
    wanted = starting_tags(scope) - {zone.tag for zone in editing.sheet.zones}
    if editing.definitions.is_authority and headings_of(editing.sheet.marc, editing.definitions):
        wanted.discard(usual_heading_tag(scope))
    for tag in sorted(wanted - starting_tags(earlier) if earlier else wanted):
        zone = blank_zone(editing, tag)
        origin = origin_for(zone, scope)
        if origin == Origin.EXPECTED or not only_expected:
            editing.sheet = editing.sheet.with_zone_in_order(zone._replace(origin=origin))


def is_as_proposed(zone: SheetZone, table: ZoneTable, scope: Scope) -> bool:
    """Tell whether the zone is untouched, and has the boxes that the tables gave it and not those of a template."""
    proposed = [(row.code, row.default) for row in shown_rows(scope.with_defaults(table), scope)]
    is_untouched = zone.origin in (Origin.EXPECTED, Origin.TEMPLATE)
    return is_untouched and [(box.code, box.value) for box in zone.boxes] == proposed
