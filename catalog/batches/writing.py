"""Writing one chunk of a batch, or of its undoing, and marking its items. The caller holds the transaction."""

from collections.abc import Mapping

from django.db.models import F
from django.utils.translation import gettext as _

from catalog.batches.editing import edits_of, in_words, link_changes
from catalog.batches.foresight import Foresight
from catalog.batches.operations import load_operations
from catalog.batches.undoing import restorations
from catalog.definitions.registry import current_formats
from catalog.marc.tables.definitions import Formats
from catalog.models import Batch, BatchItem, Reason, Record
from catalog.models.keys import storable
from catalog.records import rows
from catalog.records.many import Edit, save_edits, write_versions
from catalog.records.reciprocals import answered_notices, links_back, target_ids
from catalog.records.rows import Stamp
from catalog.support.chunks import among

State = BatchItem.State

LONGEST_TEXT = 1_000


def edit_items(batch: Batch, items: list[BatchItem], foresight: Foresight) -> None:
    formats, operations = current_formats(), load_operations(batch.operations)
    versions = {item.record_id: item.version for item in items}
    # Only the edits tell which targets must be locked together with the records.
    records = list(Record.objects.live().filter(pk__in=among(versions)).order_by("pk"))
    edits, reasons = edits_of(records, operations, formats)
    changes = link_changes([record for record in records if record.pk not in reasons], edits, operations, formats)
    held = rows.lock({*versions, *target_ids(changes)})
    as_chosen = {record.pk for record in records if record.version == versions[record.pk] == held.get(record.pk)}
    for record in Record.objects.filter(pk__in=among(versions.keys() - as_chosen)).only("deleted_at"):
        reasons[record.pk] = (
            _("Elle a été mise à la corbeille depuis l’aperçu.")
            if record.deleted_at
            else _("Elle a été modifiée depuis l’aperçu.")
        )
    edits = [(record, marc) for record, marc in edits if record.pk in as_chosen]
    refusals = save_edits(edits, Stamp(Reason.BATCH, batch.author), formats, foresight.take(len(items)))
    reasons |= in_words(edits, refusals, formats)
    concerned = reasons.keys() | {record.pk for record, _marc in edits}
    BatchItem.objects.filter(pk__in=[item.pk for item in items if item.record_id not in concerned]).delete()
    _mark([item for item in items if item.record_id in concerned], State.CHANGED, State.LEFT, reasons)
    if edits := links_back([each for each in changes if each.source.pk in as_chosen - reasons.keys()], formats):
        _answer(batch, edits, formats)


def _answer(batch: Batch, edits: list[Edit], formats: Formats) -> None:
    """Write links back, each as an item that can be undone. A target that is waiting its turn still gets it."""
    for target, _marc in edits:
        batch.items.filter(state=State.WAITING, record=target, version=target.version).update(version=F("version") + 1)
    BatchItem.objects.bulk_create(
        BatchItem(batch=batch, record=target, version=target.version, state=State.CHANGED) for target, _marc in edits
    )
    rows.rewrite(edits, Stamp(Reason.LINK, batch.author), formats)


def undo_items(batch: Batch, items: list[BatchItem]) -> None:
    formats = current_formats()
    edits, reasons = restorations(items, rows.locked(item.record_id for item in items), formats)
    write_versions(edits, Stamp(Reason.BATCH_UNDONE, batch.undone_by), formats)
    _mark(items, State.UNDONE, State.KEPT, reasons)


def _mark(items: list[BatchItem], state: str, state_with_reason: str, reasons: Mapping[int, str]) -> None:
    by_reason: dict[str, list[int]] = {}
    for item in items:
        by_reason.setdefault(reasons.get(item.record_id, ""), []).append(item.pk)
    for reason, ids in by_reason.items():
        BatchItem.objects.filter(pk__in=ids).update(
            state=state_with_reason if reason else state, reason=storable(reason, LONGEST_TEXT)
        )


def notices_of_links_back(batch: Batch) -> list[str]:
    """Say what became of each link back that the batch has written."""
    items = batch.items.filter(
        state=State.CHANGED, record__revisions__version=F("version") + 1, record__revisions__reason=Reason.LINK
    )
    items = items.select_related("record").defer("record__document").order_by("record_id", "version")
    return answered_notices([item.record for item in items], [item.version + 1 for item in items])
