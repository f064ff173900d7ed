"""The read-only page of a record."""

from collections import Counter
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from catalog import bnf
from catalog.definitions.registry import current_formats
from catalog.links.linking import authorities_by_number, following, links_to
from catalog.marc.findings import Context
from catalog.marc.headings import linked_numbers
from catalog.marc.record import INTERMARC
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Formats
from catalog.marc.validation import validate
from catalog.models import Record, Revision
from editor.access import Role, has_role, requires
from editor.records.reading import shown_zones
from editor.records.summary import finding_groups

USES_A_PAGE = 25


@requires(Role.READER)
@require_safe
def record_page(request: HttpRequest, pk: int) -> HttpResponse:
    record, formats = get_object_or_404(Record, pk=pk), current_formats()
    can_fix = has_role(request.user, Role.CATALOGUER) and not record.deleted_at
    context = {
        "record": record,
        "latest": record.revisions.select_related("author").defer("document").get(version=record.version),
        "can_fix": can_fix,
        "can_fetch": can_fix and record.family == INTERMARC and bnf.is_configured(),
        **reading_context(request, record, formats),
    }
    if record.is_authority and not record.deleted_at:
        context |= _uses_context(request, record, formats)
    return render(request, "records/record.html", context)


def reading_context(request: HttpRequest, content: Record | Revision, formats: Formats) -> dict[str, Any]:
    """What templates/records/reading.html needs."""
    marc = content.marc
    definitions = formats[marc.format_code]
    authorities = authorities_by_number(linked_numbers(marc, definitions), marc.family)
    linked = Context({number: authority.marc for number, authority in authorities.items()})
    findings = validate(marc, definitions, content.mode, linked)
    return {
        "definitions": definitions,
        "record_type": definitions.record_type_of(marc.guide),
        "document_type": definitions.document_type_of(marc.guide),
        "zones": shown_zones(marc, Scope.of(marc.guide, definitions, content.mode), findings, authorities),
        "finding_groups": finding_groups(findings),
        "counts": Counter(finding.severity for finding in findings),
        "authorities": sorted(authorities.values(), key=lambda authority: authority.sort_title),
        "as_lines": request.GET.get("view") == "lines",
    }


def _uses_context(request: HttpRequest, authority: Record, formats: Formats) -> dict[str, Any]:
    ids = links_to(authority).values_list("record_id", flat=True)
    page = Paginator(ids, USES_A_PAGE).get_page(request.GET.get("page"))
    marc = authority.marc
    return {
        "uses_page": page,
        "uses": [
            (record, following(record, marc, marc, formats[record.format_code]) is not None)
            for record in Record.objects.filter(pk__in=list(page)).order_by("pk")
        ],
        "is_propagating": authority.propagations.exists(),
    }
