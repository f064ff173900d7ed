"""What a user does to a batch. Each action returns False, and does nothing, if the batch has moved on meanwhile."""

from collections.abc import Collection
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.utils import timezone, translation

from catalog.imports.notes import printable
from catalog.imports.turns import take_turn
from catalog.imports.uploads import keep_upload
from catalog.imports.working import work_on
from catalog.models import ImportBatch, ImportStatus
from catalog.models.imports import AT_WORK, STAGED, UNFINISHED, OnDelete
from catalog.work.queue import schedule, schedule_fallback

# A smaller file is dealt with while the user waits, and so never queues behind a long import.
BACKGROUND_BYTES = 300_000
UNCONFIRMED_LIFETIME = timedelta(days=7)
_TASK = "imports.work_on_import"
_LONGEST_UPLOAD = timedelta(minutes=10)


def stage(upload: File, author: User) -> ImportBatch:
    """Keep an uploaded file, and have it read for its preview."""
    drop_unconfirmed()
    with transaction.atomic():
        batch = ImportBatch.objects.create(
            author=author,
            language=translation.get_language() or "",
            file_name=printable(upload.name or ""),
            size=upload.size,
        )
        fallback = schedule_fallback(_TASK, batch.pk, after=_LONGEST_UPLOAD)
    keep_upload(batch, upload)
    read_again(batch, family="", encoding="")
    fallback.delete()
    return batch


def drop_unconfirmed() -> None:
    """Forget the uploads that nobody has confirmed in time, with their files."""
    ImportBatch.objects.filter(status__in=STAGED, touched_at__lt=timezone.now() - UNCONFIRMED_LIFETIME).delete()


def read_again(batch: ImportBatch, *, family: str, encoding: str, match_on: str = "") -> bool:
    return _launch(
        batch, STAGED, status=ImportStatus.READING, family=family, encoding=encoding, match_on=match_on, percent=0
    )


def start(batch: ImportBatch, on_match: str, on_delete: str = OnDelete.SKIP) -> bool:
    changes = {"on_match": on_match, "on_delete": on_delete, "started_at": timezone.now(), "percent": 0}
    return _launch(batch, [ImportStatus.READY], status=ImportStatus.RUNNING, **changes)


def stop(batch: ImportBatch) -> bool:
    return take_turn(batch, [ImportStatus.RUNNING], status=ImportStatus.STOPPED)


def resume(batch: ImportBatch) -> bool:
    if batch.needs_its_command:
        return False
    return _launch(batch, UNFINISHED, status=ImportStatus.RUNNING) or _launch(batch, AT_WORK)


def undo(batch: ImportBatch, user: User) -> bool:
    return _launch(batch, [*UNFINISHED, ImportStatus.DONE], status=ImportStatus.UNDOING, undone_by=user, percent=0)


@transaction.atomic
def discard(batch: ImportBatch) -> bool:
    if is_staged := take_turn(batch, STAGED):
        batch.delete()
    return is_staged


def _launch(batch: ImportBatch, statuses: Collection[ImportStatus], **changes: Any) -> bool:
    """If the batch has one of these statuses, change it and queue its work, in one transaction."""
    with transaction.atomic():
        if not take_turn(batch, statuses, **changes):
            return False
        if batch.size >= BACKGROUND_BYTES:
            schedule(_TASK, batch.pk)
            return True
        fallback = schedule_fallback(_TASK, batch.pk)
    work_on(batch.pk)
    fallback.delete()
    return True
