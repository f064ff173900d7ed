"""The lists of records and of authorities, which are also the results of a search."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.marc.record import FAMILY_LABELS
from catalog.marc.tables.definitions import Formats
from catalog.models import ImportBatch
from catalog.search import Criteria, Sort
from catalog.search.facets import facets
from catalog.search.finding import Finder
from catalog.search.queries import parse
from catalog.search.remarks import remarks_on
from editor.access import Role, requires
from editor.lists.criteria import MOST_TICKED, SELECTING_PARAMETERS, criteria_from, page_number, sort_from
from editor.lists.facets import facet_groups
from editor.lists.rows import rows_of


@requires(Role.READER)
def records(request: HttpRequest) -> HttpResponse:
    return _list(request, criteria_from(request.GET, authorities=False))


@requires(Role.READER)
def authorities(request: HttpRequest) -> HttpResponse:
    return _list(request, criteria_from(request.GET, authorities=True))


def _list(request: HttpRequest, criteria: Criteria) -> HttpResponse:
    sorts = {
        Sort.BEST: _("Pertinence") if criteria.query else _("Derniers ajouts"),
        Sort.TITLE: _("Vedette, de A à Z") if criteria.authorities else _("Titre, de A à Z"),
        **({} if criteria.authorities else {Sort.AUTHOR: _("Auteur, de A à Z"), Sort.YEAR: _("Année décroissante")}),
        Sort.CHANGED: _("Dernières modifications"),
    }
    sort = sort_from(request.GET)
    formats = current_formats()
    finder = Finder(criteria)
    hits = finder.page(sort, page_number(request.GET))
    selection = request.GET.copy()
    for name in ("page", "sort", "facets"):
        selection.pop(name, None)
    if criteria.authorities:
        selection["authorities"] = "1"
    context = {
        "criteria": criteria,
        "is_narrowed": criteria != Criteria(authorities=criteria.authorities),
        "hits": hits,
        "rows": rows_of(hits.records, formats),
        "sort": sort,
        "sorts": sorts,
        "filters": _filters(criteria, formats),
        "batch": ImportBatch.objects.filter(pk=criteria.import_id).first() if criteria.import_id else None,
        "truncated_query": "" if hits.count else _truncated(criteria.query),
        "remarks": remarks_on(criteria),
        "selecting_parameters": SELECTING_PARAMETERS,
        "most_ticked": MOST_TICKED,
        "selection": selection.urlencode(),
    }
    if hits.count:
        found = facets(finder, of_all=request.GET.get("facets") == "all")
        context |= {"facets": found, "facet_groups": facet_groups(found, criteria, request.GET, formats)}
    return render(request, "lists/list.html", context)


def _truncated(query: str) -> str:
    """Return the query with each of its plain words as a start, or nothing if that changes nothing."""
    words = set(parse(query).text.split())
    return "" if "*" in query or not words else " ".join(each + "*" * (each in words) for each in query.split())


def _filters(criteria: Criteria, formats: Formats) -> list[dict[str, Any]]:
    listed = [each for each in formats.values() if each.is_authority == criteria.authorities]

    def types(attribute: str) -> dict[str, dict[str, str]]:
        return {
            FAMILY_LABELS[each.family]: {row.code: f"{row.code} · {row.label}" for row in getattr(each, attribute)}
            for each in listed
            if criteria.family in ("", each.family)
        }

    def choice(name: str, label: str, groups: dict[str, dict[str, str]]) -> dict[str, Any]:
        value = getattr(criteria, name)
        is_unknown = bool(value) and not any(value in options for options in groups.values())
        return {"name": name, "label": label, "groups": groups, "value": value, "is_unknown": is_unknown}

    if criteria.authorities:
        filters = [choice("record_type", _("Type d’autorité"), types("record_types"))]
    else:
        filters = [
            choice("record_type", _("Type de notice"), types("record_types")),
            choice("document_type", _("Type de document"), types("document_types")),
        ]
    return [*filters, choice("family", _("Format"), {"": FAMILY_LABELS})]
