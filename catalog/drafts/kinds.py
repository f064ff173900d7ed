"""Changing the document type, record type or mode of a sheet. Only what nobody has filled comes or goes."""

from django.utils import timezone

from catalog.drafts.boxes import with_box_added
from catalog.drafts.editing import Editing
from catalog.drafts.offers import shown_rows
from catalog.drafts.proposals import add_expected_zones, is_as_proposed, origin_for, starting_tags
from catalog.drafts.sheet import Box, Origin, SheetZone
from catalog.drafts.zones import blank_zone
from catalog.marc.new_records import new_zone, with_types
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import ZoneTable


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
    started, starting = starting_tags(before), starting_tags(editing.scope)

    def stays(zone: SheetZone) -> bool:
        if zone.origin == Origin.TEMPLATE:
            return zone.tag in starting or zone.tag not in started
        return zone.origin != Origin.EXPECTED or zone.tag in starting

    refitted = [_refitted(editing, zone, before) for zone in editing.sheet.zones if stays(zone)]
    editing.sheet = editing.sheet._replace(zones=tuple(refitted))
    if editing.draft.record is None:
        add_expected_zones(editing, earlier=before)


def _refitted(editing: Editing, zone: SheetZone, before: Scope) -> SheetZone:
    table, scope = editing.table(zone), editing.scope
    if table is None:
        return zone
    if is_as_proposed(zone, table, before):
        return _proposed_again(editing, zone, table, before)
    shown, was_shown = ([row.code for row in shown_rows(table, each)] for each in (scope, before))
    withheld = {row.code for row in table.subfields if not scope.inside(table).offers(row)}
    spare = withheld | (set(was_shown) - set(shown))
    zone = zone._replace(boxes=tuple(box for box in zone.boxes if box.is_entered or box.code not in spare))
    for code in shown:
        if code not in was_shown and not zone.first_box(code):
            zone = with_box_added(zone, Box(next(editing.keys), code), table)
    return zone


def _proposed_again(editing: Editing, zone: SheetZone, table: ZoneTable, before: Scope) -> SheetZone:
    """Boxes keep their keys, since text may be on its way to one of them."""
    fresh, keys = blank_zone(editing, zone.tag), {box.code: box.key for box in zone.boxes}
    if zone.indicators != new_zone(table, before, timezone.localdate()).indicators:
        fresh = fresh._replace(indicators=zone.indicators)
    boxes = tuple(box._replace(key=keys.get(box.code, box.key)) for box in fresh.boxes)
    return fresh._replace(key=zone.key, boxes=boxes, origin=origin_for(fresh, editing.scope))
