"""Changing the document type, record type or mode of a sheet. Only what nobody has filled comes or goes."""

from catalog.drafts.boxes import with_box_added
from catalog.drafts.editing import Editing
from catalog.drafts.offers import shown_rows
from catalog.drafts.sheet import Box, Origin, SheetZone
from catalog.drafts.zones import blank_zone
from catalog.marc.headings import headings_of, usual_heading_tag
from catalog.marc.new_records import with_types
from catalog.marc.scope import Scope


def set_types(editing: Editing, *, document_type: str | None = None, record_type: str | None = None) -> None:
    set_guide(editing, with_types(editing.sheet.guide, editing.definitions, document_type, record_type))


def set_guide(editing: Editing, guide: str) -> None:
    before = editing.scope
    editing.sheet = editing.sheet._replace(guide=guide)
    _refit(editing, before)


def set_retrospective(editing: Editing, retrospective: bool) -> None:
    before = editing.scope
    editing.sheet = editing.sheet._replace(retrospective=retrospective)
    _refit(editing, before)


def _refit(editing: Editing, before: Scope) -> None:
    if editing.scope == before:
        return
    refitted = [_refitted(editing, zone, before) for zone in editing.sheet.zones if _stays(editing, zone)]
    editing.sheet = editing.sheet._replace(zones=tuple(refitted))
    if editing.draft.record is None:
        add_expected_zones(editing, earlier=before)


def _stays(editing: Editing, zone: SheetZone) -> bool:
    return zone.origin != Origin.EXPECTED or zone.tag in _expected_tags(editing.scope)


def _refitted(editing: Editing, zone: SheetZone, before: Scope) -> SheetZone:
    table, scope = editing.table(zone), editing.scope
    if table is None:
        return zone
    if zone.origin == Origin.EXPECTED and zone.value:
        return blank_zone(editing, zone.tag)._replace(key=zone.key, origin=zone.origin)
    withheld = {row.code for row in table.subfields if not scope.inside(table).offers(row)}
    zone = zone._replace(boxes=tuple(box for box in zone.boxes if box.is_entered or box.code not in withheld))
    for row in shown_rows(table, scope):
        if row not in shown_rows(table, before) and not zone.first_box(row.code):
            zone = with_box_added(zone, Box(next(editing.keys), row.code), table)
    return zone


def add_expected_zones(editing: Editing, earlier: Scope | None = None) -> None:
    """Lay out the zones that this kind of record should have and that the sheet lacks.

    After a change of type, a zone that the `earlier` type expected too is not put back: the cataloguer removed it.
    """
    wanted = _expected_tags(editing.scope) - {zone.tag for zone in editing.sheet.zones}
    if editing.definitions.is_authority and headings_of(editing.sheet.marc, editing.definitions):
        wanted.discard(usual_heading_tag(editing.scope))
    for tag in sorted(wanted - _expected_tags(earlier) if earlier else wanted):
        editing.sheet = editing.sheet.with_zone_in_order(blank_zone(editing, tag)._replace(origin=Origin.EXPECTED))


def _expected_tags(scope: Scope) -> set[str]:
    tags = {table.tag for table in scope.definitions.entry_zones if scope.expects(table) and not table.system}
    return (tags | {usual_heading_tag(scope)}) - {""}
