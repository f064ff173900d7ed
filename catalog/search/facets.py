"""How the hits of a search are shared among types, years and languages."""

from collections import Counter
from typing import NamedTuple

from django.db.models import Count

from catalog.models import SearchKeys
from catalog.search.finding import LATEST, Finder
from catalog.support.chunks import among


class Facets(NamedTuple):
    record_types: Counter[str]
    document_types: Counter[str]
    years: Counter[int]
    languages: Counter[str]
    counted: int
    is_partial: bool  # there are more hits than `counted`


def facets(finder: Finder, *, of_all: bool = False) -> Facets:
    """Only the latest hits are counted unless all are asked for, so that a page costs the same in any catalogue."""
    columns = ("record_type", "document_type", "year", "languages")
    if of_all:
        groups = {tuple(row[:-1]): row[-1] for row in finder.keys().values_list(*columns).annotate(Count("pk"))}
        is_partial = False
    else:
        latest = SearchKeys.objects.filter(pk__in=among(finder.latest[:LATEST]))
        groups, is_partial = Counter(latest.order_by("-pk").values_list(*columns)), len(finder.latest) > LATEST
    found = Facets(Counter(), Counter(), Counter(), Counter(), sum(groups.values()), is_partial)
    for (record_type, document_type, year, languages), count in groups.items():
        found.record_types[record_type] += count
        found.document_types[document_type] += count
        found.years[year] += count
        for code in languages.split():
            found.languages[code] += count
    del found.record_types[""], found.document_types[""], found.years[0]
    return found
