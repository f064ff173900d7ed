"""Linking a zone of a sheet to an authority."""

from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing, Place, Refused
from catalog.drafts.offers import is_transferred
from catalog.drafts.sheet import Box, SheetZone
from catalog.links.linking import display_of
from catalog.marc import headings
from catalog.marc.parallel import is_non_latin_record
from catalog.marc.record import MarcRecord, Subfield, Zone
from catalog.marc.tables.rows import RuleKind, ZoneTable
from catalog.records.checking import linked_authorities


def link_table(editing: Editing, zone: SheetZone) -> ZoneTable:
    table = editing.table(zone)
    if table is None or not table.link_type:
        raise Refused(_("Cette zone ne se lie pas à une autorité."))
    return table


def link_obstacle(authority: MarcRecord, table: ZoneTable, editing: Editing) -> str:
    """Why this authority cannot be linked here; empty if it can."""
    definitions = editing.definitions
    if not headings.has_link_type(authority, table, definitions):
        return _("Cette autorité n’est pas de type %(type)s.") % {"type": table.link_type}
    if not headings.is_linkable(authority, definitions):
        reason = _("Renvoi général : cette autorité ne se lie pas.")
        # The zone that transcribes a body's name as printed is the one that repeats when the body changes.
        tags = [each.tag for each in definitions.entry_zones if each.rule(RuleKind.CHANGE_NEEDS_SUBFIELD)]
        advice = _("Pour garder cette forme du nom, transcrivez-la en %(tag)s (conversion rétrospective).")
        return f"{reason} {advice % {'tag': tags[0]}}" if tags else reason
    return "" if headings.headings_of(authority, definitions) else _("Cette autorité n’a pas de vedette.")


def link(editing: Editing, zone: SheetZone, number: str) -> Place:
    """Link to the authority of this number. With none in the catalogue, the number is kept and waits for it."""
    table, definitions = link_table(editing, zone), editing.definitions
    authority = linked_authorities([number], definitions.family).get(number)
    if authority and (reason := link_obstacle(authority, table, editing)):
        raise Refused(reason)
    before, previous = zone.marc, headings.linked_number(zone.marc, table)
    display = display_of(editing.sheet.heading_display)
    heading = headings.chosen_heading(editing.sheet.marc, authority, definitions, display) if authority else None
    if heading is None:
        heading = Zone(zone.tag, "  ") if previous and previous != number else before
    after = headings.transfer(before, table, number, heading)
    if not previous and (replaced := [each for each in before.subfields if each not in after.subfields]):
        editing.notices.append(_("La vedette de l’autorité remplace « %(text)s ».") % {"text": _line(replaced)})
    if previous and previous != number and (stale := _other_numbers(after, table)):
        message = _("« %(text)s » désignait l’ancienne autorité : vérifiez cette sous-zone, ou supprimez-la.")
        editing.notices.append(message % {"text": _line(stale)})
    linked = zone.holding(after, editing.keys, keeps_unfilled=True)
    linked = linked._replace(boxes=tuple(box for box in linked.boxes if not _is_spare(box, linked, table)))
    editing.put(linked)
    own = [box for box in linked.boxes if box.code > table.link_subfield and not is_transferred(box, linked, table)]
    return Place(zone.key, own[0].key if own else None)


def _is_spare(box: Box, zone: SheetZone, table: ZoneTable) -> bool:
    return not box.is_entered and is_transferred(box, zone, table)


def _other_numbers(zone: Zone, table: ZoneTable) -> list[Subfield]:
    return [subfield for subfield in zone.subfields if subfield[0] < table.link_subfield]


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
