"""Making a batch, running it and undoing it.

Each chunk is one transaction that holds the batch's row and marks the records that it dealt with. So whatever stops
the work, the next run goes on from there, and two runs at once do nothing twice.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.db.models import F
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from catalog.batches.editing import CHUNK_SIZE, edits_of, in_words, link_changes
from catalog.batches.foresight import MOST_CHUNKS, Foresight, foresight_of
from catalog.batches.operations import Operation, dump_operations, load_operations
from catalog.batches.undoing import restorations
from catalog.definitions.registry import current_formats
from catalog.marc.tables.definitions import Formats
from catalog.models import Batch, BatchItem, Reason, Record
from catalog.models.keys import storable
from catalog.records import propagation, rows
from catalog.records.many import Edit, save_edits, write_versions
from catalog.records.reciprocals import answered_notice, links_back, target_ids
from catalog.records.rows import Stamp
from catalog.support.chunks import among
from catalog.support.pacing import Pace, without_waiting_for_disk
from catalog.work.queue import schedule, schedule_fallback
from catalog.work.reporting import report_progress

Status, State = Batch.Status, BatchItem.State

_TASK = "batches.work_on_batch"
_LONGEST_TEXT = 1_000


@transaction.atomic
def create_batch(
    versions: Iterable[Sequence[int]],
    operations: Sequence[Operation],
    *,
    selection: str,
    fingerprint: str,
    author: User | None,
) -> Batch:
    """`versions` gives the id of each record, and the version at which it was chosen. No record is changed yet."""
    batch = Batch.objects.create(
        author=author,
        language=translation.get_language() or "",
        fingerprint=fingerprint,
        selection=storable(selection, _LONGEST_TEXT),
        operations=dump_operations(operations),
    )
    with connection.cursor() as cursor:
        # This passes over a record that has been removed for good since it was chosen.
        cursor.executemany(
            f"INSERT INTO {BatchItem._meta.db_table} (batch_id, record_id, version, state, reason) "
            f"SELECT %s, id, %s, %s, '' FROM {Record._meta.db_table} WHERE id = %s",
            [(batch.pk, version, State.WAITING.value, pk) for pk, version in versions],
        )
    batch.total = batch.items.count()
    batch.save(update_fields=["total"])
    return batch


def stop(batch: Batch) -> bool:
    """Interrupt the batch. Return False, and do nothing, if its status has changed meanwhile."""
    return _change(batch, [Status.RUNNING], status=Status.STOPPED)


def resume(batch: Batch) -> bool:
    return _change(batch, [Status.STOPPED], status=Status.RUNNING) or _change(batch, [Status.RUNNING, Status.UNDOING])


@transaction.atomic
def start_undoing(batch: Batch, user: User | None) -> bool:
    """Records that an earlier undoing had to keep are tried again: the later work may have been undone since."""
    statuses = [Status.RUNNING, Status.STOPPED, Status.DONE]
    if batch.items.filter(state=State.KEPT, batch__status=Status.UNDONE).update(state=State.CHANGED, reason=""):
        statuses.append(Status.UNDONE)
    return _change(batch, statuses, status=Status.UNDOING, undone_by=user, done=0) and _change(
        batch, [Status.UNDOING], total=batch.items.filter(state=State.CHANGED).count()
    )


def _change(batch: Batch, statuses: Collection[str], **changes: Any) -> bool:
    changed = Batch.objects.filter(pk=batch.pk, status__in=statuses).update(touched_at=timezone.now(), **changes)
    batch.refresh_from_db()
    return bool(changed)


def queue_work(batch: Batch) -> None:
    """Call this in the transaction that calls for the work. A small batch is done as soon as that is over."""
    if batch.total - batch.done > CHUNK_SIZE:
        schedule(_TASK, batch.pk)
        return
    fallback = schedule_fallback(_TASK, batch.pk)

    def work_now() -> None:
        work_on(batch.pk)
        fallback.delete()

    transaction.on_commit(work_now)


def work_on(batch_id: int, on_progress: Callable[[Batch], None] | None = None) -> None:
    """Do all that the batch is waiting for."""
    current_formats()  # read before the lock is taken, since the first time is slow
    with foresight_of(batch_id) as foresight:
        pace = Pace()
        while True:
            foresight.wait()
            with without_waiting_for_disk(), pace.giving_way():
                size = pace.portion(CHUNK_SIZE * (MOST_CHUNKS if pace.is_alone else 1))
                batch = _advance(batch_id, size, foresight)
            if batch is None:
                break
            report_progress(batch.done, batch.total)
            if on_progress:
                on_progress(batch)
    # Headings go into linked records only now: earlier, they would change records that the batch has still to reach.
    propagation.finish_pending()
    _finish(batch_id)


def answered_notices(batch: Batch) -> list[str]:
    """Say what became of each link back that the batch has written."""
    items = batch.items.filter(
        state=State.CHANGED, record__revisions__version=F("version") + 1, record__revisions__reason=Reason.LINK
    )
    items = items.select_related("record").order_by("record_id", "version")
    return list(dict.fromkeys(answered_notice(item.record, item.version + 1) for item in items.iterator()))


def _due(batch: Batch, most: int) -> list[BatchItem]:
    """Return one item of each record. If the batch has written a record several times, that is the latest."""
    state = State.WAITING if batch.status == Status.RUNNING else State.CHANGED
    due: dict[int, BatchItem] = {}
    for item in batch.items.filter(state=state).order_by("record_id", "-version")[:most] if batch.is_at_work else ():
        due.setdefault(item.record_id, item)
    return list(due.values())


@transaction.atomic
def _advance(batch_id: int, size: int, foresight: Foresight) -> Batch | None:
    """Do the next chunk and return the batch, or return None if there is none."""
    batch = Batch.objects.select_for_update().filter(pk=batch_id).first()
    if batch is None or not (items := _due(batch, size)):
        return None
    with translation.override(batch.language or settings.LANGUAGE_CODE):
        if batch.status == Status.RUNNING:
            _edit(batch, items, foresight)
        else:
            _undo(batch, items)
    batch.done, batch.touched_at = batch.done + len(items), timezone.now()
    batch.save(update_fields=["done", "touched_at"])
    return batch


@transaction.atomic
def _finish(batch_id: int) -> None:
    batch = Batch.objects.select_for_update().filter(pk=batch_id).first()
    if batch and batch.is_at_work and not _due(batch, 1):
        _change(batch, [batch.status], status=Status.DONE if batch.status == Status.RUNNING else Status.UNDONE)


def _edit(batch: Batch, items: list[BatchItem], foresight: Foresight) -> None:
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


def _undo(batch: Batch, items: list[BatchItem]) -> None:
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
            state=state_with_reason if reason else state, reason=storable(reason, _LONGEST_TEXT)
        )
