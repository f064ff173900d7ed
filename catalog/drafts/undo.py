"""Undo and redo. The steps are in the database, so they outlast the page."""

from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing, Place, Refused
from catalog.drafts.sheet import GUIDE_KEY, Sheet
from catalog.models import Draft, DraftStep

STEPS_KEPT = 200
_PAUSE = timedelta(seconds=3)


def can_undo(draft: Draft) -> bool:
    return draft.step > draft.first_step or bool(draft.unread_text)


def can_redo(draft: Draft) -> bool:
    return draft.step < draft.last_step


def remember(draft: Draft, before: Sheet, typing_in: str = "", *, starts_step: bool = False) -> None:
    """Keep `before` as a step to undo. Typing that goes on in one field without a pause stays one step."""
    goes_on = typing_in and typing_in == draft.typing_in and timezone.now() - draft.updated_at < _PAUSE
    draft.typing_in, draft.updated_at = typing_in, timezone.now()
    if starts_step or not goes_on:
        _store(draft, before)
        draft.step = draft.last_step = draft.step + 1
        draft.first_step = max(draft.first_step, draft.step - STEPS_KEPT)


def forget(draft: Draft) -> None:
    draft.steps.all().delete()
    draft.first_step = draft.step = draft.last_step = 0
    draft.typing_in = ""


def undo(editing: Editing) -> Place | None:
    if editing.unread_text is not None:
        editing.unread_text = None
        return None
    if not can_undo(editing.draft):
        raise Refused(_("Il n’y a rien à annuler."))
    return _go_to(editing, editing.draft.step - 1)


def redo(editing: Editing) -> Place | None:
    if not can_redo(editing.draft):
        raise Refused(_("Il n’y a rien à rétablir."))
    return _go_to(editing, editing.draft.step + 1)


def _go_to(editing: Editing, step: int) -> Place | None:
    draft, left = editing.draft, editing.sheet
    _store(draft, left)
    editing.sheet = Sheet.from_document(draft.steps.get(slot=_slot(step)).document)
    draft.step, draft.typing_in = step, ""
    return _first_difference(left, editing.sheet)


def _slot(step: int) -> int:
    return step % (STEPS_KEPT + 1)


def _store(draft: Draft, sheet: Sheet) -> None:
    step = DraftStep(draft=draft, slot=_slot(draft.step), document=sheet.to_document())
    DraftStep.objects.bulk_create(
        [step], update_conflicts=True, unique_fields=["draft", "slot"], update_fields=["document"]
    )


def _first_difference(left: Sheet, reached: Sheet) -> Place | None:
    before = {zone.key: zone for zone in left.zones}
    for zone in reached.zones:
        if (old := before.get(zone.key)) != zone:
            old_boxes = set(old.boxes if old else ())
            box = next((box for box in zone.boxes if box not in old_boxes), None)
            return Place(zone.key, box.key if box else None)
    return Place(GUIDE_KEY) if left.guide != reached.guide else None
