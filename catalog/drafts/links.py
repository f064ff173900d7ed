"""Linking a zone of a sheet, or one part of a subject, to an authority or a record."""

from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing, Place, Refused
from catalog.drafts.link_boxes import NEW_SUBDIVISION, boxed_parts, end_of_subject, links_here, picker_boxes
from catalog.drafts.sheet import Box, SheetZone
from catalog.links.copying import display_of
from catalog.marc import coded, headings
from catalog.marc.links import copies
from catalog.marc.links.numbers import record_number
from catalog.marc.links.parts import LinkPart, targets_format
from catalog.marc.parallel import is_non_latin_record
from catalog.marc.record import MarcRecord, Subfield, Zone
from catalog.marc.tables.link_rows import LinkKind
from catalog.marc.tables.rows import Role, RuleKind, ZoneTable
from catalog.records.checking import linked_authorities


def link_table(editing: Editing, zone: SheetZone) -> ZoneTable:
    table = editing.table(zone)
    if table is None or not links_here(table, editing.scope):
        raise Refused(_("Cette zone ne se lie pas à une autorité."))
    return table


def picked_part(editing: Editing, zone: SheetZone, box_key: int | None, number: str = "?") -> LinkPart:
    """The link that this picker would make. With no picker named, it is the zone's first."""
    return _with_number(editing, zone, box_key, number, Box(NEW_SUBDIVISION, ""))[1]


def _with_number(
    editing: Editing, zone: SheetZone, box_key: int | None, number: str, spare: Box
) -> tuple[SheetZone, LinkPart]:
    table = link_table(editing, zone)
    pickers = picker_boxes(zone, table, editing.scope)
    box = next((each for each in pickers if box_key in (None, each.key) or not table.takes_subdivisions), None)
    if box is None:
        if box_key not in (None, NEW_SUBDIVISION):
            editing.box(zone, box_key)
        place = (end_of_subject(zone, table) or 0) if box_key == NEW_SUBDIVISION else 0
        box = spare._replace(code=table.link_subfield)
        zone = zone._replace(boxes=(*zone.boxes[:place], box, *zone.boxes[place:]))
    zone = zone.with_box(box._replace(value=number, came_empty=False))
    return zone, next(each.part for each in boxed_parts(zone, table) if each.number_box.key == box.key)


def link_obstacle(target: MarcRecord, part: LinkPart, editing: Editing) -> str:
    """Say why this record cannot be linked here. The answer is empty if it can."""
    table, definitions, source = part.table, editing.definitions, editing.sheet.marc
    theirs = targets_format(table, definitions)
    if theirs.code == definitions.code and record_number(target, theirs) == record_number(source, definitions):
        return _("C’est cette notice elle-même.")
    if copies.accepting_row(part, source, target, definitions) is None:
        message = (
            _("Cette autorité n’est pas de type %(type)s.")
            if table.names_authority
            else _("Cette notice n’est pas de type %(type)s.")
        )
        return message % {"type": " / ".join(copies.wanted_types(part, source, definitions))}
    if not table.names_authority:
        return ""
    if table.kind != LinkKind.SEE_ALSO and not headings.is_linkable(target, definitions):
        reason = _("Renvoi général : cette autorité ne se lie pas.")
        # The zone that transcribes a body's name as printed is the one that repeats when the body changes.
        tags = [each.tag for each in definitions.entry_zones if each.rule(RuleKind.CHANGE_NEEDS_SUBFIELD)]
        advice = _("Pour garder cette forme du nom, transcrivez-la en %(tag)s (conversion rétrospective).")
        return f"{reason} {advice % {'tag': tags[0]}}" if tags and table.kind == LinkKind.HEADING else reason
    if (usage := coded.record_value(target, theirs, Role.USAGE)) and usage in table.refused_usage:
        if table.kind == LinkKind.SUBJECT:
            return _("Cette autorité ne s’emploie pas comme sujet (008/61).")
        return _("Cette autorité ne s’emploie que comme sujet (008/61).")
    return "" if headings.headings_of(target, definitions) else _("Cette autorité n’a pas de vedette.")


def link(editing: Editing, zone: SheetZone, number: str, box_key: int | None = None) -> Place:
    """Link to the record of this number. With none in the catalogue, the number is kept and waits for it."""
    if not number.strip():
        raise Refused(_("Choisissez une autorité dans la liste, ou créez-la."))
    numbered, part = _with_number(editing, zone, box_key, number, Box(next(editing.keys), ""))
    table, target = part.table, editing.target_of(part)
    if target and (reason := link_obstacle(target, part, editing)):
        raise Refused(reason)
    if target and (current := record_number(target, targets_format(table, editing.definitions))) != part.number:
        return link(editing, zone, current, box_key)  # the number of a record that was merged into this one
    number_box = zone.box([box for box in numbered.boxes if box.is_entered][part.link_index].key)
    previous = number_box.value if number_box else ""
    copy = _copy_of(target, part, editing) if target else None
    if copy is None and previous and previous != number:
        copy = Zone(zone.tag, "  " if table.kind == LinkKind.HEADING else zone.indicators)
    if copy is None:
        copy = part.own
    elif table.takes_subdivisions:
        copy = copies.with_typed_subdivisions(copy, part, forms_of(part._replace(number=previous), editing))
    after = copies.with_copy(part, copy)
    if not previous and (replaced := [each for each in zone.marc.subfields if each not in after.subfields]):
        message = (
            _("La vedette de l’autorité remplace « %(text)s ».")
            if table.names_authority
            else _("Le titre de la notice liée remplace « %(text)s ».")
        )
        editing.notices.append(message % {"text": _line(replaced)})
    if previous and previous != number and (stale := _other_numbers(after, table)):
        message = (
            _("« %(text)s » désignait l’ancienne autorité : vérifiez cette sous-zone, ou supprimez-la.")
            if table.names_authority
            else _("« %(text)s » désignait l’ancienne notice : vérifiez cette sous-zone, ou supprimez-la.")
        )
        editing.notices.append(message % {"text": _line(stale)})
    linked = numbered.holding(after, editing.keys, keeps_unfilled=True)
    linked = _without_unfilled(linked, table.transferred_subfields)
    editing.put(linked)
    if table.takes_subdivisions:
        return Place(zone.key, NEW_SUBDIVISION)
    own = [
        box for box in linked.boxes if box.code > table.link_subfield and box.code not in table.transferred_subfields
    ]
    return Place(zone.key, own[0].key if own else None)


def _copy_of(target: MarcRecord, part: LinkPart, editing: Editing) -> Zone | None:
    marc, definitions = editing.sheet.marc, editing.definitions
    if part.table.kind == LinkKind.HEADING:
        return headings.chosen_heading(marc, target, definitions, display_of(editing.sheet.heading_display))
    return next(iter(forms_of(part, editing)), None)


def forms_of(part: LinkPart, editing: Editing) -> list[Zone]:
    """What the part may copy from its target; nothing if the catalogue lacks it."""
    target = editing.target_of(part) if part.number else None
    row = target and copies.accepting_row(part, editing.sheet.marc, target, editing.definitions)
    return copies.copies_of(target, part, row, editing.definitions) if target and row else []


def _without_unfilled(zone: SheetZone, codes: str) -> SheetZone:
    return zone._replace(boxes=tuple(box for box in zone.boxes if box.is_entered or box.code not in codes))


def _other_numbers(zone: Zone, table: ZoneTable) -> list[Subfield]:
    if table.names_authority:
        return [subfield for subfield in zone.subfields if subfield[0] < table.link_subfield]
    codes = [row.code for row in table.subfields if row.check_digit and row.code not in table.transferred_subfields]
    return [subfield for subfield in zone.subfields if subfield[0] in codes]


def _line(subfields: list[Subfield]) -> str:
    return " ".join(f"${code} {value}" for code, value in subfields)


def refresh_headings(editing: Editing, only: SheetZone | None = None) -> None:
    """Transfer again the heading that the display option chooses, into one zone or all."""
    marc, definitions = editing.sheet.marc, editing.definitions
    authorities = linked_authorities(headings.linked_numbers(marc, definitions), definitions.family)
    display = display_of(editing.sheet.heading_display)
    for zone in [only] if only else editing.sheet.entered_zones:
        number = headings.linked_number(zone.marc, editing.table(zone))
        if number and number in authorities:
            refreshed = headings.refreshed_zone(zone.marc, marc, number, authorities[number], definitions, display)
            editing.put(zone.holding(refreshed, editing.keys, keeps_unfilled=True))


def set_heading_display(editing: Editing, display: str) -> None:
    editing.sheet = editing.sheet._replace(heading_display=display)
    if is_non_latin_record(editing.sheet.marc, editing.definitions):
        refresh_headings(editing)
