"""Runs the queued tasks, and takes over those of a worker that died.

Every task can be run again after it was cut short, so a worker is stopped by simply ending it. While it runs a task,
a worker holds a lock under the name that the task's row gives: a running task whose lock is free has been abandoned.
The lock is taken anew for each task, because a restart of the database releases it.
"""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import count

from django.core.management import call_command
from django.db import Error, close_old_connections, connection
from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from catalog.imports.staging import drop_unconfirmed
from catalog.models import Propagation
from catalog.work import attempts, queue
from editor.running import locks

POLL_SECONDS = 0.5
RECOVERY_SECONDS = 30
HOUSEKEEPING_SECONDS = 3600
LONGEST_PAUSE_SECONDS = 30
RESULTS_KEPT = timedelta(days=14)
_PROPAGATION = "headings.propagate_heading"

logger = logging.getLogger(__name__)


def work(*, until_idle: bool = False) -> None:
    """Run tasks for ever, or until none is due. In that case, tasks that wait for a later attempt are due at once."""
    if until_idle:
        DBTaskResult.objects.filter(status=TaskResultStatus.READY).update(run_after=timezone.now())
        _run_due_tasks()
        _keep_house()
        return
    DBTaskResult.objects.exists()  # A database that cannot be used from the start is the operator's to hear of.
    next_recovery = next_housekeeping = time.monotonic()
    pause = POLL_SECONDS
    while True:
        try:
            close_old_connections()
            # Looking first spares SQLite a write lock twice a second.
            if time.monotonic() >= next_recovery or DBTaskResult.objects.ready().exists():
                _run_due_tasks()
                next_recovery = time.monotonic() + RECOVERY_SECONDS
            if time.monotonic() >= next_housekeeping:
                next_housekeeping = time.monotonic() + HOUSEKEEPING_SECONDS
                _keep_house()
            pause = POLL_SECONDS
        except Exception as error:
            pause, next_recovery = min(2 * pause, LONGEST_PAUSE_SECONDS), time.monotonic()
            is_bug = not isinstance(error, Error | OSError)
            logger.error("Background work pauses for %d s: %s", pause, error, exc_info=is_bug)
            connection.close()
        time.sleep(pause)


def is_abandoned(task: DBTaskResult) -> bool:
    """Say whether the worker of this running task is gone."""
    with locks.held(task.worker_ids[-1], wait=False) as is_free:
        return is_free


def requeue_abandoned(own_name: str) -> None:
    """Queue again the tasks that have lost their worker. One under our own name was left by its former holder."""
    for task in DBTaskResult.objects.running():
        if task.worker_ids[-1] == own_name or is_abandoned(task):
            attempts.give_back(task)


def _queue_forgotten_propagations() -> None:
    """Give a task to each propagation that has none, because the process that was to run it has died."""
    for pk in Propagation.objects.order_by("pk").values_list("pk", flat=True):
        if not queue.is_pending(_PROPAGATION, pk) and not queue.has_failed(_PROPAGATION, pk):
            queue.schedule(_PROPAGATION, pk)


def _run_due_tasks() -> None:
    _queue_forgotten_propagations()
    while True:
        with _free_name() as name:
            requeue_abandoned(name)
            if not (task := attempts.claim_next(name)):
                return
            attempts.attempt(task)


@contextmanager
def _free_name() -> Iterator[str]:
    for number in count(1):
        with locks.held(name := f"worker-{number}", wait=False) as had:
            if had:
                yield name
                return


def _keep_house() -> None:
    """Forget what has expired. Failed work never does."""
    call_command("clearsessions")
    drop_unconfirmed()
    DBTaskResult.objects.successful().filter(finished_at__lt=timezone.now() - RESULTS_KEPT).delete()
