"""The operations that change a sheet. Each is one step of undo, and may say where the cataloguer goes on."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from catalog.drafts import boxes, corrections, kinds, links, parallels, text, zones
from catalog.drafts.editing import Editing, Place, Refused
from catalog.drafts.link_boxes import NEW_SUBDIVISION
from catalog.drafts.sheet import Box, SheetZone
from catalog.exchange.text.lines import TextError
from catalog.marc.links.numbers import NUMBER
from catalog.records.reciprocals import answer_link, answered_notices
from catalog.wording.findings import locate
from editor.worksheet import pickers, suggestions
from editor.worksheet.inputs import set_input
from editor.worksheet.protocol import SheetOperation
from editor.worksheet.review import Review

Change = Callable[[Editing, SheetOperation], Place | None]


def _zone(editing: Editing, operation: SheetOperation) -> SheetZone:
    return editing.zone(operation.zone)


def _zone_and_box(editing: Editing, operation: SheetOperation) -> tuple[SheetZone, Box]:
    zone = _zone(editing, operation)
    if operation.box == NEW_SUBDIVISION:
        raise Refused(_("Il n’y a pas encore de subdivision ici."))
    return zone, editing.box(zone, operation.box)


def _step(operation: SheetOperation) -> int:
    return -1 if operation.value == "up" else 1


def _add_zone(editing: Editing, operation: SheetOperation) -> Place:
    """Add the zone that was named by its tag or by words of its label, or typed as a line."""
    typed = operation.value.strip()
    found = [each for each in suggestions.zones(editing, typed) if not each.action] if typed else []
    best = suggestions.likeliest(found) or next(iter(found), None)
    if best is None:
        raise Refused(_("Aucune zone ne correspond à « %(text)s ».") % {"text": typed})
    if best.value == best.code:
        return zones.add_zone(editing, best.code)
    try:
        parsed = text.read_text(editing, best.value)
    except TextError as error:
        raise Refused(str(error)) from None
    editing.notices += parsed.warnings
    return [zones.add_typed_zone(editing, zone) for zone in parsed.record.zones][-1]


def _add_zone_retrospective(editing: Editing, operation: SheetOperation) -> Place:
    kinds.set_retrospective(editing, True)
    return _add_zone(editing, operation)


def _add_box(editing: Editing, operation: SheetOperation) -> Place:
    zone = _zone(editing, operation)
    found = suggestions.subfields(editing, zone, operation.value) if operation.value.strip("$ ") else []
    if not found:
        raise Refused(_("Aucune sous-zone ne correspond à « %(text)s ».") % {"text": operation.value})
    return boxes.add_box(editing, zone, found[0].value, zone.box(operation.box))


def _repeat_box(editing: Editing, operation: SheetOperation) -> Place:
    zone, box = _zone_and_box(editing, operation)
    return boxes.add_box(editing, zone, box.code, box)


def _link(editing: Editing, operation: SheetOperation) -> Place:
    """Link by number, or by words that only one record answers to. Eight digits may also be an ISSN."""
    zone, typed = _zone(editing, operation), operation.value.strip()
    part = links.picked_part(editing, zone, operation.box, typed or "?")
    is_number = NUMBER.fullmatch(typed) is not None
    if operation.name != "picked" and not (is_number and (part.table.names_authority or editing.target_of(part))):
        if match := pickers.only_match(editing, part, typed):
            typed = match.value
        elif not is_number:
            raise Refused(
                _("Choisissez une autorité dans la liste, ou créez-la.")
                if part.table.names_authority
                else _("Choisissez une notice dans la liste.")
            )
    return links.link(editing, zone, typed, operation.box)


def _reciprocate(editing: Editing, operation: SheetOperation) -> None:
    """Mend the target of a link that is stored already. The sheet does not change."""
    if record := editing.draft.record:
        editing.notices += answered_notices(answer_link(record, operation.value, editing.draft.owner))


def _correct(editing: Editing, operation: SheetOperation) -> Place:
    """The page names a finding by its zone, code and place. Its correction is worked out again from the sheet."""
    review = Review(editing)
    for finding in review.findings:
        if finding.correction and (finding.code, locate(finding)) == (operation.value, operation.name):
            zone, box = review.zone_of(finding), review.box_of(finding)
            if (zone.key if zone else None, box.key if box else None) == (operation.zone, operation.box):
                place = corrections.apply_correction(editing, finding)
                return place._replace(box=box.key) if box and editing.zone(place.zone).box(box.key) else place
    raise Refused(_("Il n’y a plus rien à corriger ici."))


CHANGES: dict[str, Change] = {
    "set": lambda editing, operation: set_input(editing, operation.name, operation.value),
    "retrospective": lambda editing, operation: kinds.set_retrospective(editing, True),
    "add-zone": _add_zone,
    "add-zone-retrospective": _add_zone_retrospective,
    "repeat-zone": lambda editing, operation: zones.repeat_zone(
        editing, _zone(editing, operation), for_change=operation.value == "change"
    ),
    "move-zone": lambda editing, operation: zones.move_zone(editing, _zone(editing, operation), _step(operation)),
    "remove-zone": lambda editing, operation: zones.remove_zone(editing, _zone(editing, operation)),
    "add-box": _add_box,
    "repeat-box": _repeat_box,
    "move-box": lambda editing, operation: boxes.move_box(
        editing, *_zone_and_box(editing, operation), _step(operation)
    ),
    "remove-box": lambda editing, operation: boxes.remove_box(editing, *_zone_and_box(editing, operation)),
    "split-box": lambda editing, operation: boxes.split_box(editing, *_zone_and_box(editing, operation)),
    "add-parallel": lambda editing, operation: parallels.add_parallel_form(editing, _zone(editing, operation)),
    "accept-proposals": lambda editing, operation: parallels.accept_proposals(editing, _zone(editing, operation)),
    "declare-script": lambda editing, operation: parallels.declare_script(editing, _zone(editing, operation)),
    "link": _link,
    "link-bnf": lambda editing, operation: links.link(
        editing, _zone(editing, operation), operation.value, operation.box
    ),
    "reciprocate": _reciprocate,
    "refresh-heading": lambda editing, operation: links.refresh_headings(editing, _zone(editing, operation)),
    "correct": _correct,
}
