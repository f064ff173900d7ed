"""Queueing a task by its name, so that a service never imports the entry point that calls it."""

from functools import partial

from django.db import transaction
from django.utils.module_loading import import_string


def schedule(task: str, *arguments: object) -> None:
    """`task` is a dotted path under `catalog.tasks`."""
    enqueue = partial(import_string(f"catalog.tasks.{task}").enqueue, *arguments)
    if task.startswith(("tables.", "headings.")):
        transaction.on_commit(enqueue)
    else:
        enqueue()
