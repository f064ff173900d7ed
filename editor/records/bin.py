"""Deleting a record, and getting it back."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from catalog.bin import bin_record, unbin_record
from catalog.models import Record, Revision
from catalog.refusals import SaveRefused
from editor.access import Role, requires, signed_in
from editor.records.forms import posted_version

RECORDS_A_PAGE = 50


@requires(Role.CATALOGUER)
@require_safe
def bin_page(request: HttpRequest) -> HttpResponse:
    ids = Record.objects.binned().order_by("-deleted_at", "-pk").values_list("pk", flat=True)
    page = Paginator(ids, RECORDS_A_PAGE).get_page(request.GET.get("page"))
    deletions = (
        Revision.objects.filter(record_id__in=list(page), version=F("record__version"))
        .select_related("record", "author")
        .defer("document", "record__document")
        .order_by("-record__deleted_at", "-record_id")
    )
    return render(request, "records/bin.html", {"page": page, "deletions": deletions})


@requires(Role.CATALOGUER)
@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    """Nothing is asked first: the page that follows offers to undo it."""
    record = get_object_or_404(Record, pk=pk)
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
