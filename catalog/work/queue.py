"""Queueing a task by its name, so that a service never imports the entry point that calls it.

A task's name is its dotted path under `catalog.tasks`, such as "tables.follow_tables". Its arguments are JSON values.
Names and arguments stay in users' databases, so what one release has queued the next must be able to run.
"""

from datetime import timedelta
from typing import Any

from django.db.migrations import RunPython
from django.db.models import QuerySet
from django.utils import timezone
from django_tasks import DEFAULT_TASK_BACKEND_ALIAS, TaskResultStatus
from django_tasks_db.models import DBTaskResult, get_date_max

QUEUE_MIGRATION = ("django_tasks_database", "0021_conditional_partial_index_ordering")


def schedule(task: str, *arguments: object) -> None:
    """Queue the task in the caller's transaction: it is kept, or rolled back, with the change that calls for it."""
    DBTaskResult.objects.create(**_row(task, arguments))


def schedule_fallback(
    task: str, *arguments: object, after: timedelta = timedelta(seconds=30)
) -> QuerySet[DBTaskResult]:
    """Queue work that the caller is about to do itself, so that a worker finishes it if the caller cannot.

    Call this in the transaction that calls for the work, and `delete()` what it returns once the work is done.
    """
    row = DBTaskResult.objects.create(**_row(task, arguments) | {"run_after": timezone.now() + after})
    return DBTaskResult.objects.filter(pk=row.pk, status=TaskResultStatus.READY)


def schedule_on_upgrade(task: str, *arguments: object) -> RunPython:
    """Return a migration operation that queues the task, unless the catalogue holds no record.

    The task runs once every migration is applied and the shipped tables are installed:

        dependencies = [("catalog", "0002_fulltext"), QUEUE_MIGRATION]
        operations = [schedule_on_upgrade("tables.follow_tables", "marc21", None)]
    """

    def queue(apps: Any, schema_editor: Any) -> None:
        if apps.get_model("catalog", "Record").objects.exists():
            apps.get_model("django_tasks_database", "DBTaskResult").objects.create(**_row(task, arguments))

    return RunPython(queue, RunPython.noop)


def is_pending(task: str, *arguments: object) -> bool:
    """Say whether such a task is waiting or running. Arguments, if given, are the first ones that it must have."""
    return queued(task, *arguments).filter(status__in=[TaskResultStatus.READY, TaskResultStatus.RUNNING]).exists()


def has_failed(task: str, *arguments: object) -> bool:
    """Say whether such a task has used up its attempts, and waits for an administrator."""
    return queued(task, *arguments).filter(status=TaskResultStatus.FAILED).exists()


def queued(task: str, *arguments: object) -> QuerySet[DBTaskResult]:
    """Return the rows of this task, in any state, whose arguments begin with these."""
    leading = {f"args_kwargs__args__{place}": value for place, value in enumerate(arguments)}
    return DBTaskResult.objects.filter(task_path=_path(task), **leading)


def _path(task: str) -> str:
    return f"catalog.tasks.{task}"


def _row(task: str, arguments: tuple[object, ...]) -> dict[str, Any]:
    return {
        "task_path": _path(task),
        "args_kwargs": {"args": list(arguments), "kwargs": {}},
        "backend_name": DEFAULT_TASK_BACKEND_ALIAS,
        "run_after": get_date_max(),  # the queue's way to write "as soon as possible"
    }
