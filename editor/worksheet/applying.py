"""Applying a batch of operations to a draft: in order, and each at most once."""

from typing import NamedTuple
from uuid import UUID

from django.contrib.auth.models import User
from django.core.exceptions import BadRequest
from django.db import transaction
from django.utils.translation import gettext as _

from catalog import bnf
from catalog.drafts import following, undo
from catalog.drafts.editing import Editing, Place, Refused
from catalog.drafts.sheet import Sheet
from catalog.exchange import limits
from catalog.marc.record import to_document
from catalog.marc.tables.definitions import Formats
from editor.worksheet.changes import CHANGES
from editor.worksheet.dialogs import DIALOGS
from editor.worksheet.inputs import overtaken
from editor.worksheet.own_draft import own_draft
from editor.worksheet.pickers import RECORD
from editor.worksheet.protocol import Outcome, SheetOperation, Submission

LOOK = "look"
_UNDO_REDO = {"undo": undo.undo, "redo": undo.redo}
_TABS_REMEMBERED = 20


class TabProgress(NamedTuple):
    """One item of `Draft.applied`: the last operation applied for a browser tab, and where it left the focus."""

    tab: str
    last_number: int = 0
    focus: str = ""


def apply_batch(pk: UUID, owner: User, batch: Submission, formats: Formats) -> tuple[Editing, Outcome]:
    outcome = Outcome()
    if any(each.action not in (LOOK, *CHANGES, *DIALOGS, *_UNDO_REDO) for each in batch.operations):
        raise BadRequest("unknown operation")
    if all(operation.action == LOOK for operation in batch.operations):
        editing = Editing(own_draft(pk, owner), formats)
        for operation in batch.operations:
            _look(operation, outcome)
        return editing, outcome
    # Before the transaction: nobody waits on the database while we wait on the network.
    operations = [operation for operation in batch.operations if _fetched(operation, pk, owner, outcome)]
    with transaction.atomic():
        editing = Editing(own_draft(pk, owner, lock=True), formats)
        _apply_new(editing, batch.tab, operations, outcome)
        editing.keep()
    return editing, outcome


def _apply_new(editing: Editing, tab: str, operations: list[SheetOperation], outcome: Outcome) -> None:
    """Apply the operations that are new. Any tab but the last of `Draft.applied` may be showing an older sheet."""
    applied = [TabProgress(*each) for each in editing.draft.applied]
    progress = next((each for each in applied if each.tab == tab), TabProgress(tab))
    may_be_behind, is_behind = not applied or applied[-1].tab != tab, False
    for operation in operations:
        # A save can be repeated, and must be: its answer is where to go next.
        if operation.number <= progress.last_number and operation.action != "save":
            outcome.focus = progress.focus
        elif may_be_behind and (refusal := overtaken(editing, operation)):
            outcome.refusals.append(refusal)
            is_behind = True
        else:
            _apply(editing, operation, outcome)
    own = TabProgress(tab, max([progress.last_number, *(each.number for each in operations)]), outcome.focus)
    others = [each for each in applied if each.tab != tab][-_TABS_REMEMBERED:]
    editing.draft.applied = [own, *others] if is_behind else [*others, own]


def _fetched(operation: SheetOperation, pk: UUID, owner: User, outcome: Outcome) -> bool:
    try:
        if operation.action == "link-bnf":
            bnf.fetch(operation.value, own_draft(pk, owner).owner, is_authority=operation.name != RECORD)
    except bnf.BnfUnavailable as problem:
        outcome.refusals.append(str(problem))
        return False
    return True


def _look(operation: SheetOperation, outcome: Outcome) -> None:
    """Changes nothing, but may ask to be taken to an input of a zone that is still folded."""
    if operation.zone is not None:
        outcome.go_to(Place(operation.zone))
        outcome.focus = operation.name or outcome.focus


def _apply(editing: Editing, operation: SheetOperation, outcome: Outcome) -> None:
    before = editing.sheet
    try:
        if operation.action == LOOK:
            _look(operation, outcome)
        elif operation.action in DIALOGS:
            DIALOGS[operation.action](editing, operation, outcome)
        elif operation.action in _UNDO_REDO:
            outcome.go_to(_UNDO_REDO[operation.action](editing))
        else:
            _change(editing, operation, outcome)
    except Refused as refusal:
        outcome.refusals.append(str(refusal))
        if operation.action in CHANGES:
            editing.sheet = before


def _change(editing: Editing, operation: SheetOperation, outcome: Outcome) -> None:
    before = editing.sheet
    if editing.unread_text is not None and operation.name != "text":
        message = _("Une ligne du texte ne peut pas être lue : corrigez-la d’abord, ou annulez cette saisie.")
        raise Refused(f"{message} ({operation.value})" if operation.action == "set" and operation.value else message)
    outcome.go_to(CHANGES[operation.action](editing, operation))
    following.follow(editing, before, is_text=operation.name == "text")
    if len(editing.draft.document) + 4 * len(operation.value) > limits.MAX_RECORD_BYTES:
        _check_size(editing.sheet, before)
    if editing.sheet != before:
        typing_in = operation.name[:50] if operation.action == "set" else ""
        undo.remember(editing.draft, before, typing_in, starts_step=operation.starts_step)


def _check_size(sheet: Sheet, before: Sheet) -> None:
    size, size_before = (len(to_document(each.marc).encode()) for each in (sheet, before))
    if size > max(size_before, limits.MAX_RECORD_BYTES):
        raise Refused(str(limits.too_large()))
