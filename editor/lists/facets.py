"""The facets beside a list. Each value is a link to the same search, narrowed."""

from collections import Counter
from typing import NamedTuple

from django.http import QueryDict
from django.utils.translation import gettext as _

from catalog.marc.tables.definitions import Definitions, Formats
from catalog.marc.tables.rows import Role
from catalog.search import Criteria
from catalog.search.facets import Facets

_SHOWN = 6
_MOST_YEARS = 10


class Value(NamedTuple):
    label: str
    hit_count: int
    url: str  # empty if the search is narrowed to it already


class FacetGroup(NamedTuple):
    label: str
    first: list[Value]
    others: list[Value]


def facet_groups(found: Facets, criteria: Criteria, parameters: QueryDict, formats: Formats) -> list[FacetGroup]:
    listed = [each for each in formats.values() if each.is_authority == criteria.authorities]
    listed.sort(key=lambda each: each.family != criteria.family)

    def url(name: str, value: str) -> str:
        narrowed = parameters.copy()
        narrowed.pop("page", None)
        narrowed[name] = value
        return "" if parameters.get(name) == value else f"?{narrowed.urlencode()}"

    def with_term(term: str) -> str:
        return "" if term in criteria.query.split() else url("q", f"{criteria.query} {term}".strip())

    def types(name: str, counts: Counter[str]) -> list[Value]:
        labels = {row.code: row.label for each in reversed(listed) for row in getattr(each, f"{name}s")}
        return [Value(labels.get(code, code), count, url(name, code)) for code, count in _commonest(counts)]

    names = language_names(listed)
    languages = [
        Value(names.get(code, code), n, with_term(f"langue:{code}")) for code, n in _commonest(found.languages)
    ]
    years = [Value(span, count, with_term(f"annee:{span}")) for span, count in _spans(found.years)]
    if criteria.authorities:
        groups = {_("Type d’autorité"): types("record_type", found.record_types), _("Langue"): languages}
    else:
        groups = {
            _("Type de notice"): types("record_type", found.record_types),
            _("Type de document"): types("document_type", found.document_types),
            _("Année"): years,
            _("Langue"): languages,
        }
    return [FacetGroup(label, values[:_SHOWN], values[_SHOWN:]) for label, values in groups.items() if values]


def language_names(formats: list[Definitions]) -> dict[str, str]:
    """By code, from the lists that the formats name at their language position. The first format prevails."""
    lists = {
        row.code_list: definitions.code_lists[row.code_list]
        for definitions in formats
        for table in definitions.control_zones
        for row in table.positions
        if row.role == Role.LANGUAGE and row.code_list in definitions.code_lists
    }
    return {row.code: row.label for each in reversed(lists.values()) for row in each.codes}


def _commonest(counts: Counter[str]) -> list[tuple[str, int]]:
    return sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))


def _spans(years: Counter[int]) -> list[tuple[str, int]]:
    """Return years or, if they are many, decades: the latest first."""
    if len(years) <= _MOST_YEARS:
        return [(str(year), count) for year, count in sorted(years.items(), reverse=True)]
    decades: Counter[int] = Counter()
    for year, count in years.items():
        decades[year - year % 10] += count
    return [(f"{start}-{start + 9}", count) for start, count in sorted(decades.items(), reverse=True)]
