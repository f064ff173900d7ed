"""Running one queued task. A task that fails is tried again after a growing delay, then stays failed.

Each attempt adds its worker's name to the row's `worker_ids`, so their number is the number of attempts.
"""

import logging
from datetime import timedelta
from traceback import format_exception

from django.db import close_old_connections, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from catalog.work.reporting import reporting_to

RETRY_DELAYS = [timedelta(seconds=seconds) for seconds in (5, 30, 120, 600, 3600)]
MAX_ATTEMPTS = len(RETRY_DELAYS) + 1

logger = logging.getLogger(__name__)


class Interrupted(Exception):
    """The task's worker ended, or lost the database, before it could say how the task went."""


@transaction.atomic
def claim_next(worker: str) -> DBTaskResult | None:
    """Mark the next task that is due as this worker's, and return it."""
    if row := DBTaskResult.objects.ready().get_locked():
        row.claim(worker)
        # This run starts after they were asked for, so it does the work of identical tasks that wait or have failed.
        identical = DBTaskResult.objects.select_for_update(skip_locked=True).filter(
            task_path=row.task_path,
            args_kwargs=row.args_kwargs,
            status__in=[TaskResultStatus.READY, TaskResultStatus.FAILED],
        )
        DBTaskResult.objects.filter(pk__in=[each.pk for each in identical]).delete()
    return row


def attempt(row: DBTaskResult) -> None:
    """Run a claimed task and note how it went. If the database cannot take that note, the task stays "running"."""
    try:
        with reporting_to(row):
            row.task.call(*row.args_kwargs["args"], **row.args_kwargs["kwargs"])
    except Exception as error:
        logger.exception("%s failed (attempt %d of %d).", row.task_path, attempts_made(row), MAX_ATTEMPTS)
        close_old_connections()
        _note_failure(row, error, RETRY_DELAYS[min(attempts_made(row), len(RETRY_DELAYS)) - 1])
    else:
        _this_attempt(row).update(
            status=TaskResultStatus.SUCCESSFUL,
            finished_at=timezone.now(),
            return_value=None,
            exception_class_path="",
            traceback="",
        )


def give_back(row: DBTaskResult) -> None:
    """Queue again a task that has lost its worker. It counts as an attempt, since the task may be what killed it."""
    _note_failure(row, Interrupted(), timedelta())


def retry(rows: QuerySet[DBTaskResult]) -> int:
    """Make those of these tasks that wait or have failed due now, with all their attempts. Return their number."""
    return rows.filter(status__in=[TaskResultStatus.READY, TaskResultStatus.FAILED]).update(
        status=TaskResultStatus.READY,
        run_after=timezone.now(),
        finished_at=None,
        worker_ids=[],
        exception_class_path="",
        traceback="",
    )


def attempts_made(row: DBTaskResult) -> int:
    return len(row.worker_ids)


def _note_failure(row: DBTaskResult, error: Exception, delay: timedelta) -> None:
    is_last = attempts_made(row) >= MAX_ATTEMPTS
    _this_attempt(row).update(
        status=TaskResultStatus.FAILED if is_last else TaskResultStatus.READY,
        run_after=timezone.now() + delay,
        finished_at=timezone.now() if is_last else None,
        return_value=None,
        exception_class_path=f"{type(error).__module__}.{type(error).__qualname__}",
        # PostgreSQL stores neither a NUL nor a lone surrogate, and a message may quote a record that holds one.
        traceback="".join(format_exception(error)).replace("\0", "\\0").encode(errors="backslashreplace").decode(),
    )


def _this_attempt(row: DBTaskResult) -> QuerySet[DBTaskResult]:
    """Select the row, unless another worker has taken the task over meanwhile."""
    return DBTaskResult.objects.running().filter(pk=row.pk, started_at=row.started_at)
