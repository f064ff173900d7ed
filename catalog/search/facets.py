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
    finder = Finder(criteria)
    keys = finder.keys() if of_all else SearchKeys.objects.filter(pk__in=finder.newest(COUNTED_HITS))
    found = Facets(Counter(), Counter(), Counter(), Counter(), 0, False)
    counted = 0
    groups = keys.values_list("record_type", "document_type", "year", "languages").annotate(Count("pk"))
    for record_type, document_type, year, languages, count in groups:
        counted += count
        found.record_types[record_type] += count
        found.document_types[document_type] += count
        found.years[year] += count
        for code in languages.split():
            found.languages[code] += count
    del found.record_types[""], found.document_types[""], found.years[0]
    is_partial = not of_all and counted == COUNTED_HITS and finder.count(COUNTED_HITS + 1) > COUNTED_HITS
    return found._replace(counted=counted, is_partial=is_partial)
