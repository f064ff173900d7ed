"""Adding, moving and removing the subfields of one zone of a sheet."""

import re

from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing, Place, Refused
from catalog.drafts.offers import is_transferred, subfield_obstacle, transferred_codes
from catalog.drafts.sheet import Box, SheetZone
from catalog.drafts.zones import moved
from catalog.marc.tables.rows import ZoneTable

# A digit is a code only between spaces, so that a price such as `US$25` is none.
_TYPED_MARK = re.compile(r" ?\$([a-z]|(?<![^ ]\$)[0-9](?= )) ?(?=\S)")


def with_box_added(zone: SheetZone, added: Box, table: ZoneTable | None, after: Box | None = None) -> SheetZone:
    """Add a box after the given one, or else where the order of the table puts it."""
    place = zone.boxes.index(after) + 1 if after else _usual_place(zone, added.code, table)
    return zone._replace(boxes=(*zone.boxes[:place], added, *zone.boxes[place:]))


def _usual_place(zone: SheetZone, code: str, table: ZoneTable | None) -> int:
    if table is None or code not in table.by_code:
        return len(zone.boxes)
    order = list(table.by_code)
    if table.link_type:
        # Whatever the order of the table, the link comes first, then the heading, then the record's own subfields.
        order.sort(key=lambda each: (each > table.link_subfield or not each.isdigit(), each != table.link_subfield))
        order.sort(key=lambda each: each > table.link_subfield and each not in table.transferred_subfields)
    earlier = order[: order.index(code) + 1]
    return max((place + 1 for place, box in enumerate(zone.boxes) if box.code in earlier), default=0)


def add_box(editing: Editing, zone: SheetZone, code: str, after: Box | None = None) -> Place:
    """Add a box of this code, or go to an empty one that lies ahead."""
    if zone.value is not None:
        raise Refused(_("Cette zone n’a pas de sous-zones."))
    table = editing.table(zone)
    row = table.by_code.get(code) if table else None
    if after and _is_inside_heading(after, zone, table):
        after = None
    is_single = row is not None and row.repeatable is False
    ahead = zone.boxes[zone.boxes.index(after) + 1 :] if after and not is_single else zone.boxes
    if waiting := next((box for box in ahead if box.code == code and not box.is_entered), None):
        return Place(zone.key, waiting.key)
    if table and row and (reason := subfield_obstacle(row, zone, table, editing.scope)):
        raise Refused(_("$%(code)s ne peut pas être ajoutée. %(reason)s") % {"code": code, "reason": reason})
    box = Box(next(editing.keys), code, row.default if row and not zone.first_box(code) else "")
    editing.put(with_box_added(zone, box, table, after))
    return Place(zone.key, box.key)


def _is_inside_heading(box: Box, zone: SheetZone, table: ZoneTable | None) -> bool:
    transferred = transferred_codes(zone, table)
    return any(each.code in transferred for each in zone.boxes[zone.boxes.index(box) :])


def move_box(editing: Editing, zone: SheetZone, box: Box, by: int) -> None:
    check_own(editing, zone, box)
    editing.put(zone._replace(boxes=moved(zone.boxes, box, by)))


def remove_box(editing: Editing, zone: SheetZone, box: Box) -> Place:
    check_own(editing, zone, box)
    others = tuple(each for each in zone.boxes if each.key != box.key)
    editing.put(zone._replace(boxes=others))
    return Place(zone.key, others[max(0, zone.boxes.index(box) - 1)].key if others else None)


def check_own(editing: Editing, zone: SheetZone, box: Box) -> None:
    if is_transferred(box, zone, editing.table(zone)):
        raise Refused(_("Cette sous-zone vient de l’autorité liée : elle se corrige dans l’autorité."))


def typed_marks(value: str) -> list[str]:
    """Find the codes in `Revue $e histoire` or `Revue$ehistoire`. Such a mark is only text, but is typed by habit."""
    return _TYPED_MARK.findall(value) if "$" in value else []


def split_box(editing: Editing, zone: SheetZone, box: Box) -> Place:
    check_own(editing, zone, box)
    first, *rest = _TYPED_MARK.split(box.value)
    parts = [Box(next(editing.keys), code, value) for code, value in zip(rest[::2], rest[1::2], strict=True)]
    place, codes = zone.boxes.index(box), {part.code for part in parts}
    boxes = (*zone.boxes[:place], box._replace(value=first), *parts, *zone.boxes[place + 1 :])
    editing.put(zone._replace(boxes=tuple(each for each in boxes if each.is_entered or each.code not in codes)))
    return Place(zone.key, (parts[-1] if parts else box).key)
