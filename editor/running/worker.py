"""Runs the queued tasks, and takes over those of a worker that died.

Every task can be run again after it was cut short, so a worker is stopped by simply ending it. Each holds a lock
named after it for as long as it lives: a running task whose worker's lock is free has been abandoned.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import count

from django.core.management import call_command
from django.db import close_old_connections
from django.utils import timezone
from django_tasks import DEFAULT_TASK_BACKEND_ALIAS, TaskResultStatus
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from catalog.records import propagation
from editor.running import locks

POLL_SECONDS = 0.5
RECOVERY_SECONDS = 30
RESULTS_KEPT = timedelta(days=14)


def work(*, until_idle: bool = False) -> None:
    with _free_name() as name:
        _forget_old_rows()
        while True:
            requeue_abandoned(name)
            _run_ready(name)
            propagation.finish_pending()
            if until_idle:
                return
            deadline = time.monotonic() + RECOVERY_SECONDS
            while time.monotonic() < deadline:
                time.sleep(POLL_SECONDS)
                _run_ready(name)


def requeue_abandoned(own_name: str) -> None:
    """Called between two tasks, so one that runs under our own name was left by its former holder."""
    for task in DBTaskResult.objects.running():
        name = task.worker_ids[-1]
        with locks.held(name, wait=False) as is_free:
            if is_free or name == own_name:
                unchanged = DBTaskResult.objects.running().filter(pk=task.pk, started_at=task.started_at)
                unchanged.update(status=TaskResultStatus.READY)


@contextmanager
def _free_name() -> Iterator[str]:
    for number in count(1):
        with locks.held(name := f"worker-{number}", wait=False) as had:
            if had:
                yield name
                return


def _run_ready(name: str) -> None:
    close_old_connections()
    # Looking first spares SQLite a write lock twice a second.
    if DBTaskResult.objects.ready().exists():
        Worker(
            queue_names=["*"],
            excluded_queue_names=[],
            interval=POLL_SECONDS,
            batch=True,
            backend_name=DEFAULT_TASK_BACKEND_ALIAS,
            startup_delay=False,
            max_tasks=None,
            worker_id=name,
        ).run()


def _forget_old_rows() -> None:
    call_command("clearsessions")
    DBTaskResult.objects.filter(finished_at__lt=timezone.now() - RESULTS_KEPT).delete()
