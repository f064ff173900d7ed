"""Searching the BnF's catalogue, and starting a record from one of its own."""

from typing import Any

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from catalog import bnf
from catalog.bnf.authorities import Fetched
from catalog.bnf.client import search_in_turn
from catalog.bnf.deriving import naming_its_source
from catalog.definitions.registry import current_formats
from catalog.drafts.opening import draft_from
from catalog.exchange.text.lines import zone_line
from catalog.marc.record import INTERMARC
from catalog.models import Record
from editor.access import Role, requires, signed_in
from editor.bnf.forms import SearchForm
from editor.bnf.hits import hits_of, signed_record


@requires(Role.CATALOGUER)
@require_safe
def search_page(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET if request.GET.get("q") or request.GET.get("author") else None)
    context: dict[str, Any] = {"form": form, "is_configured": bnf.is_configured()}
    if context["is_configured"] and form.is_valid():
        start = form.cleaned_data["start"] or 1
        try:
            page = search_in_turn(form.cleaned_data["cql"], start)
        except bnf.BnfUnavailable as error:
            context["failure"] = str(error)
        else:
            context |= {
                "page": page,
                "hits": hits_of(page.records),
                "first": start,
                "last": min(page.total, (page.next_position or start + bnf.PAGE_SIZE) - 1),
                "previous_position": max(1, start - bnf.PAGE_SIZE) if start > 1 else None,
            }
    return render(request, "bnf/search.html", context)


@requires(Role.CATALOGUER)
@require_POST
def derive(request: HttpRequest) -> HttpResponse:
    try:
        marc = signed_record(request.POST.get("record", ""))
    except signing.BadSignature:
        messages.error(request, _("Ce résultat n’est plus valable. Relancez la recherche."))
        return redirect("bnf")
    derived = naming_its_source(marc, current_formats()[marc.format_code], timezone.localdate())
    if replaced := [zone_line(zone) for zone in marc.zones if zone not in derived.zones]:
        message = _("La BnF, source de cette notice, remplace celle que citait sa zone « %(zone)s ».")
        messages.info(request, message % {"zone": " ; ".join(replaced)})
    if "authorities" in request.POST:
        _report(request, bnf.fetch_targets(marc, signed_in(request), authorities_only=True))
    return redirect(draft_from(derived, signed_in(request)))


@requires(Role.CATALOGUER)
@require_POST
def fetch_authority(request: HttpRequest, pk: int) -> HttpResponse:
    """Bring in an authority that the record `pk` names, and go back to that record."""
    record = get_object_or_404(Record, pk=pk)
    try:
        authority = bnf.fetch_authority(request.POST.get("number", ""), signed_in(request))
    except bnf.BnfUnavailable as error:
        messages.error(request, str(error))
    else:
        messages.success(request, _("L’autorité « %(title)s » est dans le catalogue.") % {"title": authority})
    return redirect(record)


@requires(Role.CATALOGUER)
@require_POST
def fetch_targets(request: HttpRequest, pk: int) -> HttpResponse:
    """Bring in all that the record `pk` names and the catalogue lacks."""
    record = get_object_or_404(Record, pk=pk, format_code__startswith=INTERMARC)
    _report(request, bnf.fetch_targets(record.marc, signed_in(request)))
    return redirect(record)


def _report(request: HttpRequest, fetched: Fetched) -> None:
    if count := len(fetched.records):
        message = ngettext(
            "%(count)d notice liée est entrée au catalogue.",
            "%(count)d notices liées sont entrées au catalogue.",
            count,
        )
        messages.success(request, message % {"count": count})
    if fetched.problems:
        messages.error(request, " ".join(fetched.problems))
