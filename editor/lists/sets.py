"""Working through the hits of a search: one after the other, on paper, or in a spreadsheet."""

from collections import defaultdict

from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.exports.columns import AUTHORITY_COLUMNS, DEFAULT_COLUMNS, read_columns
from catalog.exports.displays import CSV, description
from catalog.marc.isbd import isbd_statements
from catalog.marc.record import IDENTIFIER_TAG
from catalog.models import Record
from catalog.search import Criteria, search
from catalog.search.finding import PAGE_SIZE, Finder
from editor.access import Role, requires
from editor.lists.criteria import criteria_from, is_on, page_number, sort_from
from editor.templatetags.isbd import isbd_line

PRINTED = 500
TRAIL_LENGTH = 2_000

_TRAIL_BEHIND = 500
_SAMPLED = 200
_COLUMN_FIELDS = ("column", "columns", "download")


@requires(Role.READER)
def trail(request: HttpRequest) -> HttpResponse:
    """The hits around a page. The browser keeps them, so that correcting a record does not shift those that follow."""
    start = max(0, (page_number(request.GET) - 1) * PAGE_SIZE - _TRAIL_BEHIND)
    finder = Finder(_criteria(request))
    ids = finder.ids(sort_from(request.GET), start, TRAIL_LENGTH + 1)
    return JsonResponse({"ids": ids[:TRAIL_LENGTH], "start": start, "is_whole": len(ids) <= TRAIL_LENGTH})


@requires(Role.READER)
def printed(request: HttpRequest) -> HttpResponse:
    criteria, formats = _criteria(request), current_formats()
    hits = search(criteria, sort=sort_from(request.GET), page=page_number(request.GET), page_size=PRINTED)
    marcs = [(record.marc, formats[record.format_code]) for record in hits.records]
    paragraphs = [isbd_line(isbd_statements(*each)) or description(*each) for each in marcs]
    context = {"criteria": criteria, "hits": hits, "paragraphs": paragraphs, "list_url": _list_url(request, criteria)}
    return render(request, "lists/print.html", context)


@requires(Role.READER)
def columns(request: HttpRequest) -> HttpResponse:
    criteria, selection, error = _criteria(request), _without(request.GET, *_COLUMN_FIELDS), ""
    ticked = list(AUTHORITY_COLUMNS if criteria.authorities else DEFAULT_COLUMNS)
    if "download" in request.GET:
        ticked = request.GET.getlist("column")
        try:
            if chosen := read_columns([*ticked, request.GET.get("columns", "")]):
                selection.update({"as": CSV, "columns": ",".join(chosen)})
                return redirect(f"{reverse('search-download')}?{selection.urlencode()}")
            error = _("Choisissez au moins une colonne.")
        except ValueError as problem:
            error = str(problem)
    hits = search(criteria, page_size=_SAMPLED)
    context = {
        "criteria": criteria,
        "hits": hits,
        "selection": [(name, value) for name, values in selection.lists() for value in values],
        "usual": _usual_columns(criteria),
        "zones": _subfields_in(hits.records),
        "ticked": ticked,
        "error": error,
        "list_url": _list_url(request, criteria),
    }
    return render(request, "lists/columns.html", context)


def _usual_columns(criteria: Criteria) -> dict[str, str]:
    if criteria.authorities:
        return {IDENTIFIER_TAG: _("Identifiant"), "titre": _("Vedette"), "note": _("Notes"), "numero": _("Numéros")}
    return {
        IDENTIFIER_TAG: _("Identifiant"),
        "titre": _("Titre"),
        "auteur": _("Noms"),
        "editeur": _("Éditeurs"),
        "annee": _("Année"),
        "numero": _("Numéros"),
        "langue": _("Langue"),
        "collection": _("Collections"),
        "sujet": _("Sujets"),
        "note": _("Notes"),
    }


def _subfields_in(records: list[Record]) -> list[tuple[tuple[str, str], dict[str, str]]]:
    """Return the tag and label of each zone that these records hold, with its columns and their labels."""
    formats = current_formats()
    held = {(z.tag, each.format_code, code) for each in records for z in each.marc.zones for code, _v in z.subfields}
    zones: defaultdict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for tag, format_code, code in sorted(held):
        if tag.isascii() and tag.isdecimal() and code.isalnum():
            table = formats[format_code].zones.get(tag)
            row = table.by_code.get(code) if table else None
            zones[tag, table.label if table else ""][f"{tag}${code}"] = row.label if row else ""
    return list(zones.items())


def _criteria(request: HttpRequest) -> Criteria:
    return criteria_from(request.GET, authorities=is_on(request.GET, "authorities"))


def _list_url(request: HttpRequest, criteria: Criteria) -> str:
    parameters = _without(request.GET, "authorities", "page", *_COLUMN_FIELDS)
    return f"{reverse('authorities' if criteria.authorities else 'records')}?{parameters.urlencode()}"


def _without(parameters: QueryDict, *names: str) -> QueryDict:
    kept = parameters.copy()
    for name in names:
        kept.pop(name, None)
    return kept
