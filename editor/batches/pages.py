"""The list of batches and the page of one. Every cataloguer sees them; its author and administrators act on one."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from catalog.batches import running
from catalog.batches.operations import load_operations
from catalog.marc.record_diff import changes
from catalog.models import Batch, BatchItem, Reason, Revision
from editor.access import Role, has_role, requires, signed_in

State = BatchItem.State

PAGE_SIZE = 25


@requires(Role.CATALOGUER)
@require_safe
def batches(request: HttpRequest) -> HttpResponse:
    page = Paginator(Batch.objects.select_related("author").order_by("-pk"), PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    rows = [(batch, load_operations(batch.operations), batch.counts()) for batch in page]
    return render(request, "batches/list.html", {"page": page, "rows": rows})


@requires(Role.CATALOGUER)
@require_safe
def batch_page(request: HttpRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(Batch, pk=pk)
    context: dict[str, Any] = {
        "batch": batch,
        "operations": load_operations(batch.operations),
        "may_act": _may_act(request, batch),
    }
    if not batch.is_at_work:
        counts = batch.counts()
        tabs = {state: (state.label, counts[state]) for state in State if counts[state]}
        state = next((each for each in tabs if each == request.GET.get("state")), next(iter(tabs), State.CHANGED))
        items = batch.items.filter(state=state).select_related("record").defer("record__document")
        page = Paginator(items.order_by("record_id", "version"), PAGE_SIZE).get_page(request.GET.get("page"))
        context |= {"counts": counts, "tabs": tabs, "state": state, "page": page, "rows": list(_rows(page))}
    return render(request, "batches/batch.html", context)


def _rows(items: Iterable[BatchItem]) -> Iterator[tuple[BatchItem, dict[str, Any] | None]]:
    for item in items:
        difference = None
        if item.state == State.CHANGED:
            both = Revision.objects.filter(record_id=item.record_id, version__in=[item.version, item.version + 1])
            before, after = both.order_by("version")
            difference = {"zones": changes(before.marc, after.marc), "is_link_back": after.reason == Reason.LINK}
        yield item, difference


@requires(Role.CATALOGUER)
@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(Batch, pk=pk)
    if not batch.is_at_work or ("stalled" in request.GET) != batch.is_stalled:
        return HttpResponseClientRefresh()
    return render(request, "batches/progress.html", {"batch": batch})


@requires(Role.CATALOGUER)
@require_POST
def act(request: HttpRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(Batch, pk=pk)
    if not _may_act(request, batch):
        raise PermissionDenied
    with transaction.atomic():
        match request.POST.get("action"):
            case "stop":
                was_done = running.stop(batch)
            case "resume":
                was_done = running.resume(batch)
            case "undo":
                was_done = running.start_undoing(batch, signed_in(request))
            case _:
                raise BadRequest("action")
        if not was_done:
            messages.info(request, _("Ce lot avait déjà changé d’étape. Voici où il en est."))
        elif batch.is_at_work:
            running.queue_work(batch)
    return redirect(batch)


def _may_act(request: HttpRequest, batch: Batch) -> bool:
    return batch.author_id == request.user.pk or has_role(request.user, Role.ADMINISTRATOR)
