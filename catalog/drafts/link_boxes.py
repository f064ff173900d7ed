"""Which boxes of a zone pick a target, and which hold what was copied from it."""

from collections import Counter
from typing import NamedTuple

from catalog.drafts.editing import Editing
from catalog.drafts.sheet import Box, SheetZone
from catalog.marc.headings import tag_fits
from catalog.marc.links import copies
from catalog.marc.links.parts import LinkPart, parts_of
from catalog.marc.record import MarcRecord, Subfield
from catalog.marc.scope import Scope
from catalog.marc.tables.link_rows import LinkKind
from catalog.marc.tables.rows import ZoneTable

# The key of the picker that ends a subject. It is in no sheet: picking adds a box.
NEW_SUBDIVISION = -1


class BoxedPart(NamedTuple):
    part: LinkPart
    number_box: Box
    copied: list[Box]


def links_here(table: ZoneTable | None, scope: Scope) -> bool:
    """Say whether the zone is a link here. A person's 100 is its heading, and a work's 100 links to its author."""
    if table is None or not table.link_subfield:
        return False
    own = scope.definitions.record_type(scope.record_type) if scope.definitions.is_authority else None
    return not (own and tag_fits(table.tag, own.heading_tag))


def picker_boxes(zone: SheetZone, table: ZoneTable | None, scope: Scope) -> list[Box]:
    if table is None or not links_here(table, scope):
        return []
    boxes = [box for box in zone.boxes if box.code == table.link_subfield]
    return boxes if table.takes_subdivisions else boxes[:1]


def boxed_parts(zone: SheetZone, table: ZoneTable | None) -> list[BoxedPart]:
    if table is None or not table.link_subfield:
        return []
    entered = [box for box in zone.boxes if box.is_entered]
    return [
        BoxedPart(
            part,
            entered[part.link_index],
            [box for box in entered[part.start : part.stop] if box.code in table.transferred_subfields],
        )
        for part in parts_of(zone.marc, table)
    ]


def end_of_subject(zone: SheetZone, table: ZoneTable | None) -> int | None:
    """Where the next subdivision goes. None if the zone takes none, or has no head yet."""
    if table is None or not table.takes_subdivisions:
        return None
    codes = table.transferred_subfields + table.link_subfield
    return max((place + 1 for place, box in enumerate(zone.boxes) if box.value and box.code in codes), default=None)


def copied_keys(editing: Editing, zone: SheetZone) -> frozenset[int]:
    """Return the keys of the boxes whose text is copied from a target, and so is corrected there."""
    keys: set[int] = set()
    for part, _number_box, copied in boxed_parts(zone, editing.table(zone)):
        if part.table.kind == LinkKind.HEADING:
            return frozenset(box.key for box in zone.boxes if box.code in part.table.transferred_subfields)
        target, source = editing.target_of(part), MarcRecord(editing.sheet.guide, ())
        row = target and copies.accepting_row(part, source, target, editing.definitions)
        lent: Counter[Subfield] = Counter()
        for form in copies.copies_of(target, part, row, editing.definitions) if target and row else ():
            lent |= Counter((code, copies.comparable(value)) for code, value in form.subfields)
        for box in copied:
            if lent[text := (box.code, copies.comparable(box.value))]:
                lent[text] -= 1
                keys.add(box.key)
    return frozenset(keys)
