"""The type-ahead of the pickers."""

from collections.abc import Collection

from catalog.marc.folding import plain
from catalog.marc.tables.rows import Index
from catalog.models import Record
from catalog.search import terms
from catalog.search.conditions import Condition, Term, either, every
from catalog.search.finding import Criteria, fact_conditions
from catalog.search.queries import QUERY_LENGTH
from catalog.search.readings import Word, found_in, typed_words
from catalog.search.sifting import newest_hits

_LAST_CHARACTER = "\U0010ffff"
# How far down the alphabet to look for headings of the wanted type.
_HEADINGS_READ = 300
_MOST_WORDS = 20
_MARKS = [terms.MARKS[index] for index in (Index.TITLE, Index.NAME, Index.PUBLISHER, Index.NUMBER, Index.OTHER)]
_HEADING_MARKS = [mark for index, mark in terms.MARKS.items() if index != Index.NOTE]


def suggest_authorities(query: str, *, family: str, record_type: str = "", limit: int = 10) -> list[Record]:
    """Headings that start with the text, in order; then those whose heading, variants or number have its words."""
    return suggest(
        query, family=family, authorities=True, record_types=[record_type] if record_type else [], limit=limit
    )


def suggest(
    query: str, *, family: str, authorities: bool, record_types: Collection[str] = (), limit: int = 10
) -> list[Record]:
    """Headings or titles that start with the text, in order; then the records that have its words or its number."""
    words = typed_words(query[:QUERY_LENGTH], as_typed=True)[:_MOST_WORDS]
    if not words:
        return []
    conditions = [_in_headings(word) if authorities else found_in(word, _MARKS) for word in words]
    conditions.append(Term(terms.kind_term(authorities)))
    conditions += fact_conditions(Criteria(authorities=authorities, family=family))
    if record_types:
        conditions.append(either(Term(terms.fact_term("record", code)) for code in record_types))
    start, format_code = plain(query[:QUERY_LENGTH]), family + "-authority" * authorities
    live = Record.objects.live().filter(is_authority=authorities)
    neighbours = live.filter(sort_title__gte=start, sort_title__lt=start + _LAST_CHARACTER)
    rows = neighbours.order_by("sort_title", "pk").values_list("pk", "format_code", "record_type")[:_HEADINGS_READ]
    starting = [pk for pk, code, kind in rows if code == format_code and (not record_types or kind in record_types)]
    starting = starting[:limit]
    having_words = []
    if len(starting) < limit:
        having_words = newest_hits(every(conditions), limit, authorities=authorities, any_will_do=True)
    found = Record.objects.filter(pk__in=[*starting, *having_words])
    return sorted(found, key=lambda record: (record.pk not in starting, record.sort_title, record.pk))[:limit]


def _in_headings(word: Word) -> Condition:
    """An authority's entry holds every start of its words."""

    def stored(term: Term) -> Condition:
        return Term(terms.prefix_term(term.text)) if term.truncated else found_in(((term,),), _HEADING_MARKS)

    return either(every(map(stored, reading)) for reading in word)
