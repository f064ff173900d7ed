"""Storing what was typed or chosen in one input."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from catalog.drafts import kinds, links, parallels, text
from catalog.drafts.editing import Editing, Refused
from catalog.drafts.link_boxes import copied_keys
from catalog.drafts.sheet import GUIDE_KEY, SheetZone
from catalog.marc.record import GUIDE_LENGTH
from catalog.models import HeadingDisplay
from editor.worksheet.forms import VALUE, SheetField, ZoneForm
from editor.worksheet.protocol import SheetOperation
from editor.worksheet.typed import has_line_break, reads_the_same
from editor.worksheet.widgets import TextBox

_ZONE_INPUT = re.compile(r"z(?P<zone>[0-9]{1,9})-(?P<field>[a-z]+(?P<number>[0-9]*))(?:-p(?P<position>[0-9-]+))?")


def set_input(editing: Editing, name: str, value: str) -> None:
    match name:
        case "document_type":
            kinds.set_types(editing, document_type=value)
        case "record_type":
            kinds.set_types(editing, record_type=value)
        case "retrospective":
            kinds.set_retrospective(editing, bool(value))
        case "heading_display" if value in HeadingDisplay.values:
            links.set_heading_display(editing, value)
        case "text":
            text.set_text(editing, value)
        case _:
            _set_in_zone(editing, name, value)


def overtaken(editing: Editing, operation: SheetOperation) -> str:
    """Word a refusal if this text was typed over one that the draft no longer holds. It quotes the text."""
    if operation.action != "set" or operation.was is None:
        return ""
    typed, was = operation.value, operation.was
    if operation.name == "text":
        if text.is_current(editing, was):
            return ""
        typed = "\n".join(line for line in typed.splitlines() if line not in was.splitlines())
    elif (found := _input(editing, operation.name)) is None or reads_the_same(was, found[2].initial):
        return ""
    message = _("Ce texte a changé dans un autre onglet, et vient d’être rafraîchi. Ressaisissez : « %(text)s »")
    return message % {"text": typed}


def _input(editing: Editing, name: str) -> tuple[re.Match[str], SheetZone, SheetField] | None:
    named = _ZONE_INPUT.fullmatch(name)
    zone = editing.sheet.zone(int(named["zone"])) if named else None
    field = (
        ZoneForm(zone, editing.scope, copied=copied_keys(editing, zone)).sheet_field(named["field"])
        if named and zone
        else None
    )
    return (named, zone, field) if named and zone and field else None


def _set_in_zone(editing: Editing, name: str, typed: str) -> None:
    if (found := _input(editing, name)) is None:
        message = _("« %(text)s » n’est pas repris : son champ n’est plus dans le brouillon. Recopiez-le ailleurs.")
        raise Refused(message % {"text": typed})
    named, zone, field = found
    try:
        value = field.typed(typed, named["position"] or "")
    except ValidationError as error:
        raise Refused(" ".join(error.messages)) from None
    if has_line_break(typed):
        editing.notices.append(_("Les sauts de ligne sont remplacés par des espaces."))
    if value == field.initial:
        return
    if named["field"] == VALUE:
        _set_value(editing, zone, value)
    elif named["field"].startswith("i"):
        _set_indicator(editing, zone, int(named["number"]), value)
    else:
        box = editing.box(zone, int(named["number"]))
        editing.put(zone.with_box(box._replace(value=value, came_empty=False)))
        if isinstance(field.widget, TextBox):
            parallels.follow_typing(editing, editing.zone(zone.key))


def _set_value(editing: Editing, zone: SheetZone, value: str) -> None:
    if zone.key != GUIDE_KEY:
        editing.put(zone._replace(value=value))
    elif len(value) == GUIDE_LENGTH:
        kinds.set_guide(editing, value)
    else:
        message = _("« %(text)s » n’est pas repris : le Guide a exactement %(length)d caractères.")
        raise Refused(message % {"text": value, "length": GUIDE_LENGTH})


def _set_indicator(editing: Editing, zone: SheetZone, number: int, value: str) -> None:
    if len(value) > 1:
        raise Refused(_("« %(text)s » n’est pas repris : un indicateur est un seul caractère.") % {"text": value})
    indicators = zone.indicators.ljust(2)
    editing.put(zone._replace(indicators=indicators[: number - 1] + (value or " ") + indicators[number:]))
