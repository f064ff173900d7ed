"""Starting a draft: blank, from a template, from a stored record or as a copy."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from catalog.definitions.registry import current_formats
from catalog.drafts import undo
from catalog.drafts.editing import DraftKeys, Editing
from catalog.drafts.proposals import add_expected_zones
from catalog.drafts.sheet import Sheet
from catalog.marc.links.numbers import host_number, identifier_stem
from catalog.marc.new_records import as_new_record, with_types
from catalog.marc.record import IDENTIFIER_TAG, MarcRecord
from catalog.marc.tables.definitions import Definitions, Formats
from catalog.models import Draft, Record
from catalog.records.identifiers import with_identifier

# A draft with no change holds nothing of its own. It is kept a while for the tabs that are still open on it.
_UNCHANGED_KEPT = timedelta(days=30)


def blank_draft(definitions: Definitions, document_type: str | None, record_type: str | None, owner: User) -> Draft:
    guide = with_types(definitions.new_guide, definitions, document_type, record_type)
    return started(Draft(owner=owner), Sheet(guide, (), definitions.family))


def started(draft: Draft, sheet: Sheet) -> Draft:
    """Store a draft that is to become a new record. It has no change until somebody works on it."""
    editing = Editing(draft, current_formats(), sheet)
    add_expected_zones(editing, only_expected=bool(sheet.zones))
    draft.base_document = editing.sheet.to_document()
    return _stored(editing).draft


def draft_from(marc: MarcRecord, owner: User, *, retrospective: bool = False, heading_display: str = "") -> Draft:
    """Start a new record with the content of this one, less what identifies it. An analytic keeps its host."""
    draft, formats = Draft(owner=owner), current_formats()
    new = as_new_record(marc, formats[marc.format_code], timezone.localdate())
    if host_number(marc, formats[marc.format_code]):
        new = with_identifier(new, identifier_stem(marc.identifier or ""))
        draft.base_document = Sheet.of(
            new._replace(zones=tuple(new.tagged(IDENTIFIER_TAG))), DraftKeys(draft)
        ).to_document()
    sheet = Sheet.of(new, DraftKeys(draft))
    sheet = sheet._replace(retrospective=retrospective, heading_display=heading_display)
    return _stored(Editing(draft, formats, sheet)).draft


def editing_of(record: Record, owner: User, formats: Formats) -> Editing:
    """Resume the owner's unsaved work on this record, or else start a draft."""
    if draft := Draft.objects.filter(owner=owner, record=record, has_changes=True).order_by("-updated_at").first():
        draft.record = record
        return Editing(draft, formats)
    draft = Draft(owner=owner, record=record, base_version=record.version)
    sheet = _with_flags(Sheet.of(record.marc, DraftKeys(draft)), record)
    draft.base_document = sheet.to_document()
    return _stored(Editing(draft, formats, sheet))


def reopened(draft: Draft, formats: Formats) -> Editing:
    """Open a draft again. One with no change of its own takes the latest version of its record."""
    if draft.record is None or draft.has_changes or draft.base_version == draft.record.version:
        return Editing(draft, formats)
    with transaction.atomic():
        editing = Editing(Draft.objects.select_for_update().get(pk=draft.pk), formats)
        if not editing.draft.has_changes:
            editing.sheet = stored_sheet(editing, editing.sheet, draft.record)
            rebase(editing, draft.record, editing.sheet)
    return editing


def stored_sheet(editing: Editing, earlier: Sheet, record: Record) -> Sheet:
    """Return the stored record as a sheet, under the keys that its zones have in an earlier sheet."""
    return _with_flags(earlier.holding(record.marc, editing.keys), record)


def rebase(editing: Editing, record: Record, base: Sheet) -> None:
    """Make the draft start from this version. Its undo steps go, since one of them would take back that version."""
    draft = editing.draft
    draft.record, draft.base_version, draft.base_document = record, record.version, base.to_document()
    draft.save(update_fields=["record", "base_version", "base_document"])
    undo.forget(draft)
    editing.keep()


def _with_flags(sheet: Sheet, record: Record) -> Sheet:
    return sheet._replace(retrospective=record.retrospective, heading_display=record.heading_display)


@transaction.atomic
def _stored(editing: Editing) -> Editing:
    unchanged = Draft.objects.filter(owner=editing.draft.owner, has_changes=False)
    unchanged.filter(updated_at__lt=timezone.now() - _UNCHANGED_KEPT).delete()
    editing.keep()
    return editing
