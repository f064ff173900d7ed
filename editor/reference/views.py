"""The format reference: the tables in force, read-only."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from catalog.definitions.registry import current_formats
from catalog.marc.record import INTERMARC
from catalog.models import ZoneDefinition, choices
from catalog.table_edits.zone_list import in_reading_order, zone_list
from catalog.wording.findings import tag_name
from editor.access import Role, requires
from editor.reference.isbd import isbd_sentences
from editor.reference.lines import printed_lines
from editor.reference.sentences import rule_sentences, usage_sentences, usual_sentences


def zone_url(format_code: str, tag: str) -> str:
    return reverse("reference-zone", args=[format_code, tag])


@requires(Role.READER)
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    if (context := zone_list(request.GET, zone_url)) is None:
        raise Http404
    return render(request, "reference/index.html", context)


@requires(Role.READER)
@require_safe
def zone(request: HttpRequest, format_code: str, tag: str) -> HttpResponse:
    definitions = current_formats().get(format_code)
    if definitions is None:
        raise Http404
    table = definitions.zones.get(tag) or definitions.references.get(tag)
    if table is None:
        return render(request, "reference/undefined.html", {"definitions": definitions, "tag": tag}, status=404)
    tables = in_reading_order(definitions)
    rank = next((rank for rank, other in enumerate(tables) if other is table), None)
    context = {
        "definitions": definitions,
        "table": table,
        "name": tag_name(tag),
        "lines": printed_lines(table, definitions),
        "usage": usage_sentences(table, definitions),
        "isbd": isbd_sentences(table, definitions),
        "usual": usual_sentences(table),
        "rules": rule_sentences(table),
        "source": choices.SOURCES.get(table.source, ""),
        "statuses": choices.STATUSES,
        "previous": tables[rank - 1] if rank else None,
        "next": tables[rank + 1] if rank is not None and rank + 1 < len(tables) else None,
        "stored": ZoneDefinition.objects.filter(format_id=format_code, tag=tag).first(),
    }
    return render(request, "reference/zone.html", context)


@requires(Role.READER)
@require_safe
def code_list(request: HttpRequest, name: str) -> HttpResponse:
    table = current_formats()[INTERMARC].code_lists.get(name)
    if table is None:
        raise Http404
    return render(request, "reference/code_list.html", {"table": table})
