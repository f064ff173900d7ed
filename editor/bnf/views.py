"""Searching the BnF's catalogue, and starting a record from one of its own."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from catalog import bnf
from catalog.columns import derive_columns
from catalog.definitions.registry import current_formats
from catalog.drafts.opening import draft_from
from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone, from_document, to_document
from catalog.marc.tables import CheckDigit
from catalog.models import Record
from catalog.saving import matching_ids
from editor.access import Role, requires, signed_in
from editor.bnf.forms import SearchForm

_SALT = "bnf-record"


class Hit(NamedTuple):
    record: Record  # never stored: it only carries the title and types
    statement: str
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
    formats, hits = current_formats(), []
    for marc, held_id in zip(marcs, matching_ids(marcs), strict=True):
        definitions, record = formats[marc.format_code], Record()
        derive_columns(record, marc, definitions)
        title = marc.first(definitions.title_tag)
        statement = [value for code, value in title.subfields if code.isalpha() and code not in "aw"] if title else []
        numbers = [
            f"{CheckDigit(row.check_digit).upper()} {value}"
            for zone in marc.zones
            if (table := definitions.zones.get(zone.tag)) and table.indexed_as == "number"
            for code, value in zone.subfields
            if (row := table.by_code.get(code)) and row.check_digit
        ]
        zones = [Zone(GUIDE_TAG, value=marc.guide), *marc.zones]
        signed = signing.dumps(to_document(marc), salt=_SALT, compress=True)
        hits.append(Hit(record, " · ".join(statement), numbers, zones, held_id, signed))
    return hits


@requires(Role.CATALOGUER)
@require_POST
def derive(request: HttpRequest) -> HttpResponse:
    try:
        marc = from_document(signing.loads(request.POST.get("record", ""), salt=_SALT))
    except signing.BadSignature:
        messages.error(request, _("Ce résultat n’est plus valable. Relancez la recherche."))
        return redirect("bnf")
    return redirect(draft_from(marc, signed_in(request)))
