"""Deleting a record, and getting it back."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from catalog.definitions.registry import current_formats
from catalog.links.linking import is_linked
from catalog.models import Record, Revision
from catalog.records.bin import bin_record, binned_records, unbin_record
from catalog.records.refusals import SaveRefused
from editor.access import Role, requires, signed_in
from editor.records.forms import posted_version
from editor.records.uses import use_groups

RECORDS_A_PAGE = 100
QUERY_LENGTH = 200
_REFUSALS_SHOWN = 5


@requires(Role.CATALOGUER)
@require_safe
def bin_page(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").replace("\0", "").strip()[:QUERY_LENGTH]
    ids = binned_records(query).values_list("pk", flat=True)
    page = Paginator(ids, RECORDS_A_PAGE).get_page(request.GET.get("page"))
    deletions = (
        Revision.objects.filter(record_id__in=list(page), version=F("record__version"))
        .select_related("record", "author")
        .defer("document")
        .order_by("-record__deleted_at", "-record_id")
    )
    return render(request, "records/bin.html", {"page": page, "deletions": deletions, "query": query})


@requires(Role.CATALOGUER)
@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    """Nothing is asked first, unless other records point to this one: the page that follows offers to undo it."""
    record = get_object_or_404(Record, pk=pk)
    if not record.is_authority and "confirmed" not in request.POST and is_linked(record):
        context = {"record": record, "use_groups": use_groups(record, current_formats())}
        return render(request, "records/delete.html", context | {"version": posted_version(request)})
    try:
        if not record.deleted_at:
            bin_record(record, author=signed_in(request), base_version=posted_version(request))
    except SaveRefused as refusal:
        messages.error(request, str(refusal))
    return redirect(record)


@requires(Role.CATALOGUER)
@require_POST
def undelete(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Record, pk=pk)
    try:
        unbin_record(record, author=signed_in(request))
    except SaveRefused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("La notice est de retour dans le catalogue."))
    return redirect(record)


@requires(Role.CATALOGUER)
@require_POST
def undelete_ticked(request: HttpRequest) -> HttpResponse:
    """Bring back the ticked records, each in its own transaction, so that one refusal does not hold back the others."""
    ids = [int(text) for text in request.POST.getlist("record") if text.isdecimal() and len(text) < 19]
    restored, refusals = 0, []
    for record in binned_records().filter(pk__in=ids).defer("document"):
        try:
            unbin_record(record, author=signed_in(request))
            restored += 1
        except SaveRefused as refusal:
            message = _("« %(title)s » reste dans la corbeille. %(reason)s")
            refusals.append(message % {"title": record, "reason": refusal})
    _report(request, restored, refusals)
    place = urlencode({name: value for name in ("q", "page") if (value := request.POST.get(name, "")[:QUERY_LENGTH])})
    return redirect(reverse("bin") + (f"?{place}" if place else ""))


def _report(request: HttpRequest, restored: int, refusals: list[str]) -> None:
    if restored:
        message = ngettext(
            "%(count)d notice est de retour dans le catalogue.",
            "%(count)d notices sont de retour dans le catalogue.",
            restored,
        )
        messages.success(request, message % {"count": restored})
    elif not refusals:
        messages.warning(request, _("Aucune notice de la corbeille n’était cochée."))
    for refusal in refusals[:_REFUSALS_SHOWN]:
        messages.error(request, refusal)
    if others := len(refusals[_REFUSALS_SHOWN:]):
        message = ngettext(
            "%(count)d autre reste dans la corbeille, parce que son identifiant est pris.",
            "%(count)d autres restent dans la corbeille, parce que leur identifiant est pris.",
            others,
        )
        messages.error(request, message % {"count": others})
