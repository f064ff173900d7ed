"""Small corrections of one value, made when the cataloguer asks for them."""

import re
from collections.abc import Callable

from catalog.drafts.boxes import check_own
from catalog.drafts.editing import Editing, Place
from catalog.drafts.kinds import set_guide
from catalog.drafts.sheet import GUIDE_KEY, Box, SheetZone, keyed
from catalog.marc import coded
from catalog.marc.corrections import corrected_index
from catalog.marc.findings import Finding
from catalog.marc.record import GUIDE_TAG
from catalog.marc.tables.rows import CodedRow
from catalog.marc.validation.values import CONTROL_CHARACTERS

_SPACING = re.compile("[\t\n\v\f\r]+")

# Takes a value, its positions if it has some, and the name of one of them.
Mend = Callable[[str, CodedRow | None, str], str]


def cleaned(value: str, layout: CodedRow | None, position_name: str) -> str:
    if layout:
        return CONTROL_CHARACTERS.sub(layout.filler, value)
    return CONTROL_CHARACTERS.sub("", _SPACING.sub(" ", value))


def punctuated(value: str, layout: CodedRow | None, position_name: str) -> str:
    return f"{value.rstrip()}."


def padded(value: str, layout: CodedRow | None, position_name: str) -> str:
    return value.ljust(layout.length or 0, layout.filler) if layout else value


def filled(value: str, layout: CodedRow | None, position_name: str) -> str:
    return value.replace(" ", layout.filler) if layout else value


def unset(value: str, layout: CodedRow | None, position_name: str) -> str:
    position = next((each for each in layout.positions if each.name == position_name), None) if layout else None
    return coded.write(value, layout, position, "") if layout and position else value


def mend(editing: Editing, zone: SheetZone, box: Box | None, how: Mend, position_name: str = "") -> Place:
    table = editing.table(zone)
    if box is None:
        if zone.value is not None:
            editing.put(zone._replace(value=how(zone.value, editing.definitions.layout(table), position_name)))
        return Place(zone.key)
    check_own(editing, zone, box)
    layout = editing.definitions.layout(table.by_code.get(box.code)) if table else None
    editing.put(zone.with_box(box._replace(value=how(box.value, layout, position_name))))
    return Place(zone.key, box.key)


def apply_correction(editing: Editing, finding: Finding) -> Place:
    """`finding` is one of the sheet as it stands, and has a correction."""
    assert finding.correction is not None
    new = finding.correction.zone
    if new.tag == GUIDE_TAG:
        set_guide(editing, new.value or "")
        return Place(GUIDE_KEY)
    if (index := corrected_index(finding)) is None:
        zone = keyed(new, editing.keys)
        editing.sheet = editing.sheet.with_zone_in_order(zone)
    else:
        zone = editing.sheet.entered_zones[index].holding(new, editing.keys, keeps_unfilled=True)
        editing.put(zone)
    return Place(zone.key)
