"""Background work in tests. Tasks are queued in the database, as in production, and run by the test's own process.

Work runs when the transaction that queued it commits. A test that never commits calls `run_queued_work()`.
A test that wants the work left waiting, to look at it or to give it to a real worker, uses the `no_worker` fixture.
"""

import threading

import pytest
from django.db import transaction
from django.db.models.signals import post_save
from django_tasks_db.models import DBTaskResult

from catalog.work.reporting import reporting_to

_this_thread = threading.local()


def run_queued_work():
    """Run every waiting task, and those that they queue, and return their number. A task's exception is raised."""
    if getattr(_this_thread, "is_working", False):
        return 0
    _this_thread.is_working, count = True, 0
    try:
        while row := DBTaskResult.objects.ready().first():
            if DBTaskResult.objects.ready().filter(pk=row.pk).update(status="RUNNING"):
                with reporting_to(row):
                    row.task.call(*row.args_kwargs["args"])
                DBTaskResult.objects.filter(pk=row.pk).update(status="SUCCESSFUL")
                count += 1
    finally:
        _this_thread.is_working = False
    return count


def _run_on_commit(created, **_):
    if created:
        transaction.on_commit(run_queued_work)


@pytest.fixture(autouse=True)
def _worker():
    post_save.connect(_run_on_commit, DBTaskResult)
    yield
    post_save.disconnect(_run_on_commit, DBTaskResult)


@pytest.fixture
def no_worker(_worker):
    """From now on, queued work waits until the test has it run."""
    post_save.disconnect(_run_on_commit, DBTaskResult)
