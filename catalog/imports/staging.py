"""What a user does to a batch. Each action returns False, and does nothing, if the batch has moved on meanwhile."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.utils import timezone, translation

from catalog.imports.notes import printable
from catalog.imports.turns import take_turn
from catalog.imports.uploads import keep_upload
from catalog.imports.working import work_on
from catalog.models import ImportBatch, ImportStatus
from catalog.models.imports import AT_WORK, STAGED, UNFINISHED
from catalog.work.queue import schedule

# A smaller file is dealt with while the user waits, and so never queues behind a long import.
BACKGROUND_BYTES = 300_000
UNCONFIRMED_LIFETIME = timedelta(days=7)


def stage(upload: File, author: User) -> ImportBatch:
    ImportBatch.objects.filter(status__in=STAGED, touched_at__lt=timezone.now() - UNCONFIRMED_LIFETIME).delete()
    batch = ImportBatch.objects.create(
        author=author,
        language=translation.get_language() or "",
        file_name=printable(upload.name or ""),
        size=upload.size,
    )
    keep_upload(batch, upload)
    _launch(batch, True)
    return batch


def read_again(batch: ImportBatch, *, family: str, encoding: str) -> bool:
    changes = {"family": family, "encoding": encoding, "percent": 0}
    return _launch(batch, take_turn(batch, STAGED, status=ImportStatus.READING, **changes))


def start(batch: ImportBatch, on_match: str) -> bool:
    changes = {"on_match": on_match, "started_at": timezone.now(), "percent": 0}
    return _launch(batch, take_turn(batch, [ImportStatus.READY], status=ImportStatus.RUNNING, **changes))


def stop(batch: ImportBatch) -> bool:
    return take_turn(batch, [ImportStatus.RUNNING], status=ImportStatus.STOPPED)


def resume(batch: ImportBatch) -> bool:
    if batch.needs_its_command:
        return False
    return _launch(batch, take_turn(batch, UNFINISHED, status=ImportStatus.RUNNING) or take_turn(batch, AT_WORK))


def undo(batch: ImportBatch, user: User) -> bool:
    changes = {"status": ImportStatus.UNDOING, "undone_by": user, "percent": 0}
    return _launch(batch, take_turn(batch, [*UNFINISHED, ImportStatus.DONE], **changes))


@transaction.atomic
def discard(batch: ImportBatch) -> bool:
    if is_staged := take_turn(batch, STAGED):
        batch.delete()
    return is_staged


def _launch(batch: ImportBatch, is_due: bool) -> bool:
    if is_due and batch.size < BACKGROUND_BYTES:
        work_on(batch.pk)
    elif is_due:
        schedule("imports.work_on_import", batch.pk)
    return is_due
