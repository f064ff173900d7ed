"""Searching the BnF's catalogue, and starting a record from one of its own."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from catalog import bnf
from catalog.columns import derive_columns
from catalog.definitions.registry import current_formats
from catalog.drafts.opening import draft_from
from catalog.marc.definitions import Definitions
from catalog.marc.headings import heading_text
from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone, from_document, to_document
from catalog.marc.tables import Index
from catalog.models import Record
from catalog.saving import matching_ids
from editor.access import Role, requires, signed_in
from editor.bnf.forms import SearchForm

_SALT = "bnf-record"


class Hit(NamedTuple):
    record: Record  # never stored: it only carries the title and types
    statement: str  # its other titles and names, which tell namesakes apart
    numbers: list[str]
    zones: list[Zone]
    held_id: int | None  # the catalogue's record with the same 001
    signed: str  # the record itself, so that deriving takes exactly what was shown and needs no second request


@requires(Role.CATALOGUER)
@require_safe
def search_page(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET if request.GET.get("q") else None)
    context: dict[str, Any] = {"form": form, "is_configured": bnf.is_configured()}
    if context["is_configured"] and form.is_valid():
        start = form.cleaned_data["start"] or 1
        try:
            page = bnf.search(form.cleaned_data["cql"], start)
        except bnf.BnfUnavailable as error:
            context["failure"] = str(error)
        else:
            context |= {
                "page": page,
                "hits": _hits(page.records),
                "first": start,
                "last": min(page.total, (page.next_position or start + bnf.PAGE_SIZE) - 1),
                "previous_position": max(1, start - bnf.PAGE_SIZE) if start > 1 else None,
            }
    return render(request, "bnf/search.html", context)


def _hits(marcs: list[MarcRecord]) -> list[Hit]:
    formats = current_formats()
    held_ids = matching_ids(marcs)
    return [_hit(marc, formats[marc.format_code], held_id) for marc, held_id in zip(marcs, held_ids, strict=True)]


def _hit(marc: MarcRecord, definitions: Definitions, held_id: int | None) -> Hit:
    record = Record()
    derive_columns(record, marc, definitions)
    tables = [(zone, table) for zone in marc.zones if (table := definitions.zones.get(zone.tag))]
    texts = [heading_text(zone) for zone, table in tables if table.indexed_as in (Index.TITLE, Index.NAME)]
    others = [text.removeprefix(f"{record.title}, ") for text in texts if text and text != record.title]
    numbers = [
        f"{row.check_digit.upper()} {value}"
        for zone, table in tables
        for code, value in zone.subfields
        if table.indexed_as == Index.NUMBER and (row := table.by_code.get(code)) and row.check_digit
    ]
    signed = signing.dumps(to_document(marc), salt=_SALT, compress=True)
    zones = [Zone(GUIDE_TAG, value=marc.guide), *marc.zones]
    return Hit(record, " · ".join(dict.fromkeys(others)), numbers, zones, held_id, signed)


@requires(Role.CATALOGUER)
@require_POST
def derive(request: HttpRequest) -> HttpResponse:
    try:
        marc = from_document(signing.loads(request.POST.get("record", ""), salt=_SALT))
    except signing.BadSignature:
        messages.error(request, _("Ce résultat n’est plus valable. Relancez la recherche."))
        return redirect("bnf")
    return redirect(draft_from(marc, signed_in(request)))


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
