"""Who is working on a batch. The latest to take the turn has it, so starting the same work twice does no harm."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from catalog.models import ImportBatch, ImportStatus
from catalog.work.reporting import report_progress


class TurnLost(Exception):
    """The batch has been stopped, discarded, or taken over by another process."""


def take_turn(batch: ImportBatch, statuses: Collection[ImportStatus], **changes: Any) -> bool:
    """If the batch has one of these statuses, change it, end whatever work is under way, and reload the instance."""
    with transaction.atomic():
        stored = ImportBatch.objects.filter(pk=batch.pk, status__in=statuses)
        if taken := stored.update(turn=F("turn") + 1, touched_at=timezone.now(), problem="", **changes):
            batch.refresh_from_db()
    return bool(taken)


@contextmanager
def step(batch: ImportBatch) -> Iterator[None]:
    """Hold one transaction for some work and for the state of the batch, so that no crash can part the two."""
    with transaction.atomic():
        if not ImportBatch.objects.filter(pk=batch.pk, turn=batch.turn).update(touched_at=timezone.now()):
            raise TurnLost
        yield
        batch.touched_at = timezone.now()
        batch.save()
        report_progress(batch.percent, 100)
