"""Undoing a batch's deletions: what it binned comes back, unless someone has moved it since."""

from django.db.models import F

from catalog.imports.notes import note
from catalog.imports.turns import step
from catalog.models import ImportBatch, NoteKind, Reason, Record, Revision
from catalog.records import rows
from catalog.records.bin import unbin_record
from catalog.records.refusals import SaveRefused
from catalog.support.chunks import chunks
from catalog.support.pacing import Pace

_CHUNK_SIZE = 200


def bring_back_binned(batch: ImportBatch) -> None:
    """Bring back what the import binned. Call this last, since a record that it created may hold the same 001."""
    binned = Revision.objects.filter(import_id=batch.pk, reason=Reason.BINNED, record__version=F("version"))
    refused = batch.notes.filter(kind=NoteKind.KEPT).values_list("record_id", flat=True)  # by an interrupted run
    pace = Pace()
    for ids in chunks(sorted(set(binned.values_list("record_id", flat=True)) - set(refused)), _CHUNK_SIZE):
        with pace.giving_way(), step(batch):
            for record in rows.locked(ids):
                _bring_back(batch, record)


def _bring_back(batch: ImportBatch, record: Record) -> None:
    try:
        unbin_record(record, author=batch.undone_by, import_id=batch.pk)
    except SaveRefused as refusal:
        note(batch, NoteKind.KEPT, str(refusal), record=record).save()
        batch.kept_count += 1
    else:
        batch.undone_count += 1
