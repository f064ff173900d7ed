"""Making a batch, running it and undoing it.

Each chunk is one transaction that holds the batch's row and marks the records that it dealt with. So whatever stops
the work, the next run goes on from there, and two runs at once do nothing twice.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.utils import timezone, translation

from catalog.batches.editing import CHUNK_SIZE
from catalog.batches.foresight import MOST_CHUNKS, Foresight, foresight_of
from catalog.batches.operations import Operation, dump_operations
from catalog.batches.writing import LONGEST_TEXT, edit_items, undo_items
from catalog.definitions.registry import current_formats
from catalog.models import Batch, BatchItem, Record
from catalog.models.keys import storable
from catalog.records import propagation
from catalog.support.pacing import Pace, without_waiting_for_disk
from catalog.work.queue import schedule, schedule_fallback
from catalog.work.reporting import report_progress

Status, State = Batch.Status, BatchItem.State

_TASK = "batches.work_on_batch"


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
        selection=storable(selection, LONGEST_TEXT),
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
            edit_items(batch, items, foresight)
        else:
            undo_items(batch, items)
    batch.done, batch.touched_at = batch.done + len(items), timezone.now()
    batch.save(update_fields=["done", "touched_at"])
    return batch


@transaction.atomic
def _finish(batch_id: int) -> None:
    batch = Batch.objects.select_for_update().filter(pk=batch_id).first()
    if batch and batch.is_at_work and not _due(batch, 1):
        _change(batch, [batch.status], status=Status.DONE if batch.status == Status.RUNNING else Status.UNDONE)
