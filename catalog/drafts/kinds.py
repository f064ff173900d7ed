"""Changing the document type, record type or mode of a sheet. Only what nobody has filled comes or goes."""

from catalog.drafts.boxes import with_box_added
from catalog.drafts.editing import Editing
from catalog.drafts.offers import shown_rows
from catalog.drafts.sheet import Box, Origin, SheetZone
from catalog.drafts.zones import blank_zone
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
        add_expected_zones(editing, unless=before)


def _stays(editing: Editing, zone: SheetZone) -> bool:
    table = editing.table(zone)
    return zone.origin != Origin.EXPECTED or (table is not None and editing.scope.expects(table))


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


def add_expected_zones(editing: Editing, unless: Scope | None = None) -> None:
    """Not those that `unless` expected too: if they are absent, the cataloguer has removed them."""
    present, scope = {zone.tag for zone in editing.sheet.zones}, editing.scope
    for table in editing.definitions.entry_zones:
        if scope.expects(table) and not (table.system or table.tag in present or (unless and unless.expects(table))):
            zone = blank_zone(editing, table.tag)._replace(origin=Origin.EXPECTED)
            editing.sheet = editing.sheet.with_zone_in_order(zone)
