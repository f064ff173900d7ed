"""What a task tells the administrator: what it is, and how far it has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from django_tasks_db.models import DBTaskResult

Function = TypeVar("Function", bound=Callable[..., Any])

_titles: dict[str, Any] = {}
_current: ContextVar[DBTaskResult | None] = ContextVar("current task", default=None)


def titled(title: Any) -> Callable[[Function], Function]:
    """Give a task its title: a lazy text, or a function of the task's arguments that returns a text.

    @task
    @titled(gettext_lazy("Bilan de qualité du catalogue"))
    def survey_catalogue(survey_id: int) -> None: ...
    """

    def register(function: Function) -> Function:
        _titles[f"{function.__module__}.{function.__qualname__}"] = title
        return function

    return register


def title_of(row: DBTaskResult) -> str:
    """Return the task's title in the active language, or its bare name if it has none or no longer exists."""
    name = row.task_name  # imports the task, which registers its title
    title = _titles.get(row.task_path, name)
    return str(title(*row.args_kwargs["args"]) if callable(title) else title)


def report_progress(done: int, total: int) -> None:
    """Note how far the running task has come. Outside a task this does nothing, so any service may call it."""
    if row := _current.get():
        percent = min(100, 100 * done // total) if total else 100
        if percent != progress_of(row):
            # A task has no result while it runs, so that column is free.
            row.return_value = {"percent": percent}
            DBTaskResult.objects.running().filter(pk=row.pk).update(return_value=row.return_value)


def progress_of(row: DBTaskResult) -> int | None:
    """Return the percentage that a running task last reported, if it reports any."""
    return row.return_value.get("percent") if isinstance(row.return_value, dict) else None


@contextmanager
def reporting_to(row: DBTaskResult) -> Iterator[None]:
    """Within the block, `report_progress` speaks of this task."""
    token = _current.set(row)
    try:
        yield
    finally:
        _current.reset(token)
