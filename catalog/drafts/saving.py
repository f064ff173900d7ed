"""Turning a draft into a stored record. Whatever stops that, the draft stays."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing, Refused
from catalog.drafts.merging import Clash, merge
from catalog.drafts.opening import rebase, stored_sheet
from catalog.drafts.sheet import Sheet, SheetZone
from catalog.marc.findings import Finding
from catalog.marc.links.numbers import is_part
from catalog.marc.record import IDENTIFIER_TAG, MarcRecord
from catalog.models import Record
from catalog.records import refusals
from catalog.records.reciprocals import answered_notices, lock_with_targets
from catalog.records.rows import locked
from catalog.records.rules import check_savable
from catalog.records.saving import save_record


class SheetHasErrors(Exception):
    def __init__(self, errors: list[Finding], sheet: Sheet) -> None:
        self.errors, self.sheet = errors, sheet


class HasClashes(Exception):
    def __init__(self, clashes: list[Clash], record: Record) -> None:
        self.clashes, self.record = clashes, record


class ChangesLinkedRecords(Exception):
    def __init__(self, stored: Record, marc: MarcRecord) -> None:
        self.stored, self.marc = stored, marc


def demanded(zones: list[SheetZone]) -> dict[int, str]:
    return {index: zone.demanded for index, zone in enumerate(zones) if zone.demanded}


def save_draft(
    editing: Editing, *, choices: Mapping[int, str], chosen_for_version: int = 0, confirmed: bool = False
) -> Record:
    """`choices` settle the clashes with one version; `confirmed` allows a heading to change. Needs a transaction."""
    draft = editing.draft
    if editing.unread_text is not None:
        raise Refused(_("Une ligne du texte ne peut pas être lue. Corrigez-la avant d’enregistrer."))
    if draft.record:
        lock_with_targets(draft.record, editing.sheet.marc)
    stored = next(iter(locked([draft.record_id])), None) if draft.record_id else None
    if stored and not stored.deleted_at and stored.version != draft.base_version:
        _merge_with(editing, stored, choices if chosen_for_version == stored.version else {})
    if stored is None and draft.base_document:
        _give_back_host_number(editing)
    final = editing.sheet.without_blank_zones()
    with _refusals_of(editing.sheet):
        # A zone that was left blank is not saved, but the cataloguer must first hear what it lacks.
        if editing.sheet.marc != final.marc:
            blank_too = editing.sheet
            check_savable(
                blank_too.marc, stored, editing.scope.mode, editing.formats, demanded(blank_too.entered_zones)
            )
    answered: list[Record] = []
    with _refusals_of(final, stored):
        record = save_record(
            final.marc,
            author=draft.owner,
            stored=stored,
            retrospective=final.retrospective,
            heading_display=final.heading_display,
            demanded=demanded(final.entered_zones),
            asks_first=not confirmed,
            follow_links=True,
            on_answered=answered.append,
        )
    editing.notices += answered_notices(answered)
    if blank := [zone.tag for zone in editing.sheet.entered_zones if zone.is_blank]:
        editing.notices.append(_("Zones restées vides, non enregistrées : %(tags)s.") % {"tags": ", ".join(blank)})
    editing.sheet = stored_sheet(editing, final.as_stored(), record)
    rebase(editing, record, editing.sheet)
    return record


def _give_back_host_number(editing: Editing) -> None:
    """A sheet that started as an analytic, and is one no more, would otherwise answer to the number of its host."""
    sheet, start = editing.sheet, Sheet.from_document(editing.draft.base_document).marc
    has_host = start.identifier and sheet.marc.identifier == start.identifier and is_part(start, editing.definitions)
    if has_host and not is_part(sheet.marc, editing.definitions):
        editing.sheet = sheet._replace(zones=tuple(zone for zone in sheet.zones if zone.tag != IDENTIFIER_TAG))
        editing.notices.append(_("Cette notice n’est plus un analytique : elle reçoit son propre numéro."))


def _merge_with(editing: Editing, stored: Record, choices: Mapping[int, str]) -> None:
    base = Sheet.from_document(editing.draft.base_document)
    theirs = stored_sheet(editing, base, stored)
    merged = merge(base, editing.sheet, theirs, choices, editing.keys, editing.definitions.link_zones)
    if merged.clashes:
        raise HasClashes(merged.clashes, stored)
    editing.sheet = merged.sheet
    rebase(editing, stored, theirs)
    editing.notices.append(
        _("La notice avait été modifiée entre-temps : ces modifications et les vôtres sont réunies.")
    )


@contextmanager
def _refusals_of(sheet: Sheet, stored: Record | None = None) -> Iterator[None]:
    """Say the saving service's refusals in the editor's terms."""
    try:
        yield
    except refusals.HasErrors as refusal:
        raise SheetHasErrors(refusal.errors, sheet) from None
    except refusals.NeedsConfirmation:
        assert stored is not None
        raise ChangesLinkedRecords(stored, sheet.marc) from None
    except refusals.SaveRefused as refusal:
        raise Refused(str(refusal)) from None
