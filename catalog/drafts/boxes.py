"""Adding, moving and removing the subfields of one zone of a sheet."""

import re

from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing, Place, Refused
from catalog.drafts.link_boxes import NEW_SUBDIVISION, boxed_parts, copied_keys, end_of_subject
from catalog.drafts.links import forms_of
from catalog.drafts.offers import subfield_obstacle
from catalog.drafts.sheet import Box, SheetZone
from catalog.drafts.zones import moved
from catalog.marc.links.copies import with_typed_subdivisions
from catalog.marc.record import Zone
from catalog.marc.tables.link_rows import LinkKind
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
    if (end := end_of_subject(zone, table)) is not None and zone.first_box(table.link_subfield):
        return end if code in table.transferred_subfields else len(zone.boxes)
    if table.link_subfield and (table.kind in (LinkKind.HEADING, LinkKind.SUBJECT) or code == table.link_subfield):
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
    row = editing.scope.with_defaults(table).by_code.get(code) if table else None
    if table and code == table.link_subfield and zone.first_box(code) and end_of_subject(zone, table):
        return Place(zone.key, NEW_SUBDIVISION)
    if after and _is_inside_copy(after, zone, editing):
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


def _is_inside_copy(box: Box, zone: SheetZone, editing: Editing) -> bool:
    copied = copied_keys(editing, zone)
    return any(each.key in copied for each in zone.boxes[zone.boxes.index(box) :])


def _subdivisions(zone: SheetZone, table: ZoneTable | None) -> list[list[Box]]:
    """The boxes of each linked subdivision, its number first."""
    return [[each.number_box, *each.copied] for each in boxed_parts(zone, table) if each.part.is_subdivision]


def move_box(editing: Editing, zone: SheetZone, box: Box, by: int) -> None:
    """The number of a subdivision moves with its words, and never ahead of the head."""
    check_own(editing, zone, box)
    subdivisions = _subdivisions(zone, editing.table(zone))
    if own := next((boxes for boxes in subdivisions if boxes[0] == box), None):
        reordered = iter([each for boxes in moved(subdivisions, own, by) for each in boxes])
        keys = {each.key for boxes in subdivisions for each in boxes}
        editing.put(zone._replace(boxes=tuple(next(reordered) if each.key in keys else each for each in zone.boxes)))
    elif subdivisions and box == zone.first_box(subdivisions[0][0].code):
        raise Refused(_("La tête de vedette reste en tête."))
    else:
        editing.put(zone._replace(boxes=moved(zone.boxes, box, by)))


def remove_box(editing: Editing, zone: SheetZone, box: Box) -> Place:
    """The number of a subdivision goes with its words. Subdivisions that were typed after them stay."""
    check_own(editing, zone, box)
    parts, removed = boxed_parts(zone, editing.table(zone)), [box]
    if subdivision := next((each for each in parts if each.part.is_subdivision and each.number_box == box), None):
        typed = with_typed_subdivisions(Zone(zone.tag), subdivision.part, forms_of(subdivision.part, editing))
        removed += subdivision.copied[: len(subdivision.copied) - len(typed.subfields)]
    others = tuple(each for each in zone.boxes if each not in removed)
    editing.put(zone._replace(boxes=others))
    if subdivision:
        return Place(zone.key, NEW_SUBDIVISION)
    return Place(zone.key, others[max(0, zone.boxes.index(box) - 1)].key if others else None)


def check_own(editing: Editing, zone: SheetZone, box: Box) -> None:
    table = editing.table(zone)
    if table and box.key in copied_keys(editing, zone):
        if table.names_authority:
            raise Refused(_("Cette sous-zone vient de l’autorité liée : elle se corrige dans l’autorité."))
        raise Refused(_("Cette sous-zone vient de la notice liée : elle se corrige dans celle-ci."))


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
