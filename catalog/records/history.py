"""Going back to an earlier version of a record. History is never rewritten: the return is a revision too."""

from django.contrib.auth.models import User
from django.db import transaction

from catalog.definitions.registry import current_formats
from catalog.marc.record import MarcRecord
from catalog.models import Reason, Record, Revision
from catalog.records import propagation
from catalog.records.rows import Stamp
from catalog.records.saving import editable, write_version


def take_content(record: Record, revision: Revision) -> MarcRecord:
    """Set the revision's switches on the instance, and return the content to store with them."""
    record.retrospective = revision.retrospective
    record.imported = revision.imported
    record.heading_display = revision.heading_display
    return revision.marc


def holds_same(record: Record, revision: Revision) -> bool:
    fields = ("document", "retrospective", "imported", "heading_display")
    return all(getattr(record, field) == getattr(revision, field) for field in fields)


def restore_revision(
    revision: Revision, *, author: User | None, base_version: int, carry_title: bool = False
) -> Record:
    """Store exactly what the revision holds. As with any save, a changed heading reaches the linked records."""
    formats = current_formats()
    with transaction.atomic():
        current = editable(revision.record, base_version)
        if holds_same(current, revision):
            return current
        stamp = Stamp(Reason.RESTORED, author, restored_version=revision.version)
        pending = write_version(current, take_content(current, revision), stamp, formats, carry_title=carry_title)
    if pending:
        propagation.start(pending)
    return current
