"""Adding, repeating, moving and removing the zones of a sheet."""

from collections.abc import Sequence
from typing import TypeVar

from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing, Place, Refused
from catalog.drafts.link_boxes import picker_boxes
from catalog.drafts.offers import shown_rows, zone_obstacle
from catalog.drafts.sheet import GUIDE_KEY, Box, Origin, SheetZone, keyed
from catalog.exchange.limits import MAX_ZONES
from catalog.marc.headings import tag_fits
from catalog.marc.new_records import new_zone
from catalog.marc.record import Zone, is_control_tag
from catalog.marc.tables.rows import RuleKind

Item = TypeVar("Item")


def blank_zone(editing: Editing, tag: str) -> SheetZone:
    table, scope, key = editing.definitions.zones.get(tag), editing.scope, next(editing.keys)
    if table is None:
        if is_control_tag(tag):
            return SheetZone(key, tag, value="")
        return SheetZone(key, tag, "  ", (Box(next(editing.keys), "a"),))
    table = scope.with_defaults(table)
    start = new_zone(table, scope, timezone.localdate())
    rows = shown_rows(table, scope) or [row for row in table.subfields if scope.inside(table).offers(row)][:1]
    boxes = tuple(Box(next(editing.keys), row.code, row.default) for row in rows)
    return SheetZone(key, tag, start.indicators, boxes, start.value)


def first_place(zone: SheetZone, editing: Editing) -> Place:
    """Find the zone's first box in which words are typed, or else its first box."""
    table = editing.table(zone)
    pickers = picker_boxes(zone, table, editing.scope)

    def takes_words(box: Box) -> bool:
        row = table.by_code.get(box.code) if table else None
        return box in pickers or not editing.definitions.layout(row)

    box = next(filter(takes_words, zone.boxes), None) or next(iter(zone.boxes), None)
    return Place(zone.key, box.key if box else None)


def opening_place(editing: Editing) -> Place:
    """Place the cursor of a sheet that opens: in the title or the heading, else in the first zone with subfields."""
    definitions, zones = editing.definitions, [zone for zone in editing.sheet.zones if zone.boxes]
    record_type = definitions.record_type(editing.scope.record_type)
    pattern = (record_type.heading_tag if record_type else "") or definitions.title_tag
    zone = next((zone for zone in zones if tag_fits(zone.tag, pattern)), next(iter(zones), None))
    return first_place(zone, editing) if zone else Place(GUIDE_KEY)


def check_addable(editing: Editing, tag: str) -> None:
    if len(editing.sheet.zones) >= MAX_ZONES:
        raise Refused(_("Une notice ne peut pas avoir plus de %(limit)d zones.") % {"limit": MAX_ZONES})
    table = editing.definitions.zones.get(tag)
    if table and (reason := zone_obstacle(table, editing.sheet, editing.scope)):
        raise Refused(_("La zone %(tag)s ne peut pas être ajoutée. %(reason)s") % {"tag": tag, "reason": reason})


def add_zone(editing: Editing, tag: str) -> Place:
    """Add a zone, or go to one of this tag that is still waiting to be filled."""
    for zone in editing.sheet.zones:
        if zone.tag == tag and _is_waiting(zone):
            editing.put(zone)
            return first_place(zone, editing)
    check_addable(editing, tag)
    zone = blank_zone(editing, tag)
    _insert(editing, zone)
    return first_place(zone, editing)


def _insert(editing: Editing, added: SheetZone) -> None:
    """Add a zone in tag order. It replaces an untouched proposal of its tag, or of a heading if it is one."""
    record_type = editing.definitions.record_type(editing.scope.record_type)
    is_heading = record_type is not None and tag_fits(added.tag, record_type.heading_tag)
    pattern = record_type.heading_tag if record_type and is_heading else added.tag
    replaced = next((zone for zone in editing.sheet.zones if _is_waiting(zone) and tag_fits(zone.tag, pattern)), None)
    kept = tuple(zone for zone in editing.sheet.zones if zone is not replaced)
    editing.sheet = editing.sheet._replace(zones=kept).with_zone_in_order(added)


def _is_waiting(zone: SheetZone) -> bool:
    return zone.origin in (Origin.TEMPLATE, Origin.EXPECTED) and zone.value is None


def add_typed_zone(editing: Editing, typed: Zone) -> Place:
    """Add a zone given as a line. A line with no subfield gives a blank zone that has its indicators."""
    if typed.subfields or typed.value:
        check_addable(editing, typed.tag)
        zone = keyed(typed, editing.keys)
        _insert(editing, zone)
        return Place(zone.key, zone.boxes[-1].key if zone.boxes else None)
    place = add_zone(editing, typed.tag)
    editing.put(editing.zone(place.zone)._replace(indicators=typed.indicators))
    return place


def repeat_zone(editing: Editing, zone: SheetZone, *, for_change: bool = False) -> Place:
    """Add a blank zone under this one. With `for_change` it records a change over time, which may need a date."""
    check_removable(editing, zone)
    check_addable(editing, zone.tag)
    table, added = editing.table(zone), blank_zone(editing, zone.tag)
    if table is None and zone.boxes:
        added = added._replace(boxes=tuple(Box(next(editing.keys), box.code) for box in zone.boxes))
    if for_change and table and (rule := table.rule(RuleKind.CHANGE_NEEDS_SUBFIELD)):
        wanted = () if added.first_box(rule.subfield) else (Box(next(editing.keys), rule.subfield),)
        added = added._replace(demanded=rule.subfield, boxes=added.boxes + wanted)
    editing.sheet = editing.sheet.with_zone_at(editing.sheet.zones.index(zone) + 1, added)
    return first_place(added, editing)


def moved(items: Sequence[Item], item: Item, by: int) -> tuple[Item, ...]:
    others = [each for each in items if each != item]
    others.insert(max(0, items.index(item) + by), item)
    return tuple(others)


def move_zone(editing: Editing, zone: SheetZone, by: int) -> None:
    check_removable(editing, zone)
    editing.sheet = editing.sheet._replace(zones=moved(editing.sheet.zones, zone, by))


def remove_zone(editing: Editing, zone: SheetZone) -> Place:
    check_removable(editing, zone)
    place = editing.sheet.zones.index(zone)
    others = tuple(each for each in editing.sheet.zones if each.key != zone.key)
    editing.sheet = editing.sheet._replace(zones=others)
    return first_place(others[min(place, len(others) - 1)], editing) if others else Place(GUIDE_KEY)


def is_protected(editing: Editing, zone: SheetZone) -> bool:
    table = editing.table(zone)
    return zone.key == GUIDE_KEY or (table is not None and table.system)


def check_removable(editing: Editing, zone: SheetZone) -> None:
    if is_protected(editing, zone):
        raise Refused(_("Cette zone est gérée par le logiciel : elle reste à sa place."))
