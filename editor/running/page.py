"""The admin page that shows background work, and lets an administrator try failed work again."""

import zlib
from collections import Counter
from datetime import datetime, timedelta
from typing import Any, NamedTuple
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult, get_date_max

from catalog.work import attempts
from catalog.work.reporting import progress_of, title_of
from editor.access import Role, requires
from editor.running import outages
from editor.running.worker import is_abandoned

_SHOWN_OF_EACH_STATE = 50
_SHOWN_DONE = 10
# A worker takes a task within a second, and comes back from an outage within half a minute.
_UNATTENDED_AFTER = timedelta(minutes=1)


class TaskLine(NamedTuple):
    """One task, as the page shows it."""

    task: DBTaskResult
    title: str
    state: str  # failed, running, interrupted, retrying, waiting or done
    percent: int | None
    attempts: int
    cause: str


@requires(Role.ADMINISTRATOR)
@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    tasks = DBTaskResult.objects
    waiting = tasks.filter(status=TaskResultStatus.READY)
    unfinished = [tasks.failed(), tasks.running(), waiting]
    lines = [_line(task) for some in unfinished for task in some[:_SHOWN_OF_EACH_STATE]]
    states = Counter(line.state for line in lines)
    context: dict[str, Any] = {
        "lines": lines,
        "not_shown": max(0, sum(some.count() for some in unfinished) - len(lines)),
        "failed_count": states["failed"],
        "lacks_worker": not states["running"] and any(_is_overdue(line) for line in lines),
        "done": [_line(task) for task in tasks.successful().order_by("-finished_at")[:_SHOWN_DONE]],
        "max_attempts": attempts.MAX_ATTEMPTS,
    }
    # The page asks again every few seconds, and is left alone, with its focus, unless it has something new to say.
    shown = [(line.task.pk.hex, line.state, line.percent, line.attempts) for line in lines + context["done"]]
    context["digest"] = digest = str(zlib.crc32(repr((shown, context["lacks_worker"], context["not_shown"])).encode()))
    if request.GET.get("shown") == digest:
        return HttpResponse(status=204)
    return render(request, "admin/work.html", context)


@requires(Role.ADMINISTRATOR)
@require_POST
def retry(request: HttpRequest) -> HttpResponse:
    """Try again the task that is named, or every failed one."""
    try:
        named = [UUID(value) for value in request.POST.getlist("task")]
    except ValueError:
        raise BadRequest from None
    if count := attempts.retry(DBTaskResult.objects.filter(pk__in=named) if named else DBTaskResult.objects.failed()):
        message = ngettext("%(count)d travail relancé.", "%(count)d travaux relancés.", count)
        messages.success(request, message % {"count": count})
    else:
        messages.info(request, _("Il n’y avait plus rien à relancer."))
    return redirect("work")


def _line(task: DBTaskResult) -> TaskLine:
    return TaskLine(task, title_of(task), _state(task), progress_of(task), attempts.attempts_made(task), _cause(task))


def _state(task: DBTaskResult) -> str:
    if task.status == TaskResultStatus.RUNNING:
        return "interrupted" if is_abandoned(task) else "running"
    if task.status == TaskResultStatus.READY:
        return "retrying" if task.exception_class_path else "waiting"
    return "failed" if task.status == TaskResultStatus.FAILED else "done"


def _is_overdue(line: TaskLine) -> bool:
    task = line.task
    due: datetime = task.enqueued_at if task.run_after == get_date_max() else task.run_after
    return line.state != "failed" and due < timezone.now() - _UNATTENDED_AFTER


def _cause(task: DBTaskResult) -> str:
    """Say in plain words why the last attempt failed, if one did."""
    kind = task.exception_class_path.rpartition(".")[2]
    if outages.tells_of_full_disk(task.traceback):
        return _("Le disque du serveur était plein.")
    if kind in ("OperationalError", "InterfaceError"):
        return _("La base de données n’a pas répondu, ou a refusé l’opération.")
    if kind == attempts.Interrupted.__name__:
        return _("Le travail a été coupé : arrêt du serveur, ou perte de la base de données.")
    if kind == "MemoryError":
        return _("Le serveur a manqué de mémoire.")
    return kind and _("Une erreur imprévue s’est produite dans Bordereau.")
