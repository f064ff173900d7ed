"""How the hits of a search are shared among types, years and languages."""

from collections import Counter
from typing import NamedTuple

from django.db.models import Count

from catalog.models import SearchKeys
from catalog.search.finding import Criteria, Finder

# Only the latest hits are counted unless all are asked for, so that a page costs the same in any catalogue.
COUNTED_HITS = 2_000


class Facets(NamedTuple):
    record_types: Counter[str]
    document_types: Counter[str]
    years: Counter[int]
    languages: Counter[str]
    counted: int
    is_partial: bool  # there are more hits than `counted`


def facets(criteria: Criteria, *, of_all: bool = False) -> Facets:
    finder, columns = Finder(criteria), ("record_type", "document_type", "year", "languages")
    if of_all:
        groups = {tuple(row[:-1]): row[-1] for row in finder.keys().values_list(*columns).annotate(Count("pk"))}
        is_partial = False
    else:
        latest = SearchKeys.objects.filter(pk__in=finder.newest(COUNTED_HITS + 1))
        rows = list(latest.order_by("-pk").values_list(*columns))
        groups, is_partial = Counter(rows[:COUNTED_HITS]), len(rows) > COUNTED_HITS
    found = Facets(Counter(), Counter(), Counter(), Counter(), sum(groups.values()), is_partial)
    for (record_type, document_type, year, languages), count in groups.items():
        found.record_types[record_type] += count
        found.document_types[document_type] += count
        found.years[year] += count
        for code in languages.split():
            found.languages[code] += count
    del found.record_types[""], found.document_types[""], found.years[0]
    return found
