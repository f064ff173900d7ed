"""Turning a draft into a stored record. Whatever stops that, the draft stays."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing, Refused
from catalog.drafts.merging import Clash, merge
from catalog.drafts.opening import rebase, stored_sheet
from catalog.drafts.sheet import Sheet, SheetZone
from catalog.links.linking import records_to_change
from catalog.marc.findings import Finding
from catalog.models import Record
from catalog.records import saving
from catalog.records.checking import check, errors_brought_in
from catalog.records.rows import locked


class HasErrors(Exception):
    def __init__(self, errors: list[Finding], sheet: Sheet) -> None:
        self.errors, self.sheet = errors, sheet


class HasClashes(Exception):
    def __init__(self, clashes: list[Clash], record: Record) -> None:
        self.clashes, self.record = clashes, record


class ChangesLinkedRecords(Exception):
    def __init__(self, count: int) -> None:
        self.count = count


def demanded(zones: list[SheetZone]) -> dict[int, str]:
    return {index: zone.demanded for index, zone in enumerate(zones) if zone.demanded}


def save_draft(
    editing: Editing, *, choices: Mapping[int, str], chosen_for_version: int = 0, confirmed: bool = False
) -> Record:
    """`choices` settle the clashes with one version; `confirmed` allows a heading to change. Needs a transaction."""
    draft = editing.draft
    if editing.unread_text is not None:
        raise Refused(_("Une ligne du texte ne peut pas être lue. Corrigez-la avant d’enregistrer."))
    stored = next(iter(locked([draft.record_id])), None) if draft.record_id else None
    if stored and not stored.deleted_at and stored.version != draft.base_version:
        _merge_with(editing, stored, choices if chosen_for_version == stored.version else {})
    final = editing.sheet.without_blank_zones()
    for sheet in (editing.sheet, final):
        findings = check(sheet.marc, editing.scope.mode, editing.formats, demanded(sheet.entered_zones))
        if errors := errors_brought_in(stored, sheet.marc, findings, editing.formats):
            raise HasErrors(errors, sheet)
    if stored and not confirmed and (count := records_to_change(stored, final.marc)):
        raise ChangesLinkedRecords(count)
    record = _write(editing, stored, final)
    if blank := [zone.tag for zone in editing.sheet.entered_zones if zone.is_blank]:
        editing.notices.append(_("Zones restées vides, non enregistrées : %(tags)s.") % {"tags": ", ".join(blank)})
    editing.sheet = stored_sheet(editing, final.as_stored(), record)
    rebase(editing, record, editing.sheet)
    return record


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


def _write(editing: Editing, stored: Record | None, sheet: Sheet) -> Record:
    author, retrospective, display = editing.draft.owner, sheet.retrospective, sheet.heading_display
    try:
        if stored is None:
            return saving.create_record(sheet.marc, author=author, retrospective=retrospective, heading_display=display)
        return saving.update_record(
            stored,
            sheet.marc,
            author=author,
            base_version=stored.version,
            retrospective=retrospective,
            heading_display=display,
        )
    except saving.SaveRefused as refusal:
        raise Refused(str(refusal)) from None
