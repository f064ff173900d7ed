"""A search, and one page of its hits. Counting stops at a cap, so that a common word costs no more than a rare one."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from django.db.models import F, QuerySet

from catalog.links.linking import links_by_number
from catalog.marc.folding import plain
from catalog.marc.tables.rows import Index
from catalog.models import Record, Revision, SearchKeys
from catalog.search import fulltext, terms
from catalog.search.conditions import NOTHING, Condition, Except, Term, every
from catalog.search.queries import EVERY_INDEX, parse

COUNT_CAP = 1_000
PAGE_SIZE = 25

_LAST_RANK = 2**62
# Hits whose words are all in the first of these come before those of the second, and so on.
_RANKS = ((Index.TITLE, Index.NAME), tuple(index for index in EVERY_INDEX if index != Index.NOTE), EVERY_INDEX)


class Sort(StrEnum):
    BEST = "best"  # titles that are exactly the query, then titles and names, notes last; the newest first in each
    TITLE = "title"
    CHANGED = "changed"
    YEAR = "year"  # the latest first
    AUTHOR = "author"


_RECORD_ORDERS = {Sort.TITLE: ("sort_title", "pk"), Sort.CHANGED: ("-updated_at", "-pk")}
_KEY_ORDERS = {Sort.YEAR: ("-year", "-pk"), Sort.AUTHOR: ("author", "pk")}


@dataclass(frozen=True)
class Criteria:
    query: str = ""
    authorities: bool = False
    family: str = ""
    document_type: str = ""
    record_type: str = ""
    has_errors: bool = False
    linked_to: Record | None = None  # an authority
    import_id: int | None = None
    ids: tuple[int, ...] | None = None  # only among these records


@dataclass(frozen=True)
class Hits:
    records: list[Record]
    count: int
    is_capped: bool  # there are more than `count`
    page: int
    page_size: int

    @property
    def has_next(self) -> bool:
        return self.is_capped or self.page * self.page_size < self.count

    @property
    def first_rank(self) -> int:
        return (self.page - 1) * self.page_size + 1

    @property
    def last_rank(self) -> int:
        return self.first_rank + len(self.records) - 1


def search(criteria: Criteria, *, sort: Sort = Sort.BEST, page: int = 1, page_size: int = PAGE_SIZE) -> Hits:
    """A page past the end gives the last one."""
    finder = Finder(criteria)
    page = max(1, min(page, _LAST_RANK // page_size))
    cap, start = max(COUNT_CAP, page * page_size), (page - 1) * page_size
    # Past the cap, the page itself tells how far the hits go.
    if cap > COUNT_CAP and (ids := finder.ids(sort, start, page_size + 1, are_many=True)):
        count = start + len(ids)
    else:
        count = finder.count(cap + 1)
        page = max(1, min(page, -(-count // page_size)))
        start = (page - 1) * page_size
        ids = finder.ids(sort, start, min(page_size, count - start), are_many=count > COUNT_CAP)
    by_id = Record.objects.in_bulk(ids[:page_size])
    return Hits([by_id[pk] for pk in ids if pk in by_id], min(count, cap), count > cap, page, page_size)


def matching_records(criteria: Criteria) -> QuerySet[Record]:
    """Every hit, in no order."""
    return Finder(criteria).records()


def fact_conditions(criteria: Criteria) -> list[Condition]:
    format_code = criteria.family and criteria.family + ("-authority" if criteria.authorities else "")
    facts = {"format": format_code, "document": criteria.document_type, "record": criteria.record_type}
    conditions: list[Condition] = [Term(terms.fact_term(name, value)) for name, value in facts.items() if value]
    return [*conditions, Term(terms.HAS_ERRORS)] if criteria.has_errors else conditions


class Finder:
    """The hits of one search, as ids and as subqueries."""

    def __init__(self, criteria: Criteria) -> None:
        self.criteria, self.query = criteria, parse(criteria.query)
        self._kind = Term(terms.kind_term(criteria.authorities))
        self._facts = fact_conditions(criteria)
        if criteria.query.strip() and not self.query:
            self._facts.append(NOTHING)
        self._condition = self._with_words_in(EVERY_INDEX)
        self._is_scoped = bool(criteria.linked_to) or criteria.import_id is not None or criteria.ids is not None

    def records(self, condition: Condition | None = None, *, in_index_order: bool = False) -> QuerySet[Record]:
        """`in_index_order` hides the id from the planner, which then walks an ordered index and sorts nothing."""
        criteria, condition = self.criteria, condition or self._condition
        records = Record.objects.live().filter(is_authority=criteria.authorities)
        if condition != self._kind:
            records = records.alias(key=F("pk") + 0 if in_index_order else F("pk"))
            records = records.filter(key__in=fulltext.matching(condition))
        if authority := criteria.linked_to:
            records = records.filter(pk__in=links_by_number(authority).values("record_id"))
        if criteria.import_id is not None:
            records = records.filter(pk__in=Revision.objects.filter(import_id=criteria.import_id).values("record_id"))
        return records if criteria.ids is None else records.filter(pk__in=criteria.ids)

    def newest(self, limit: int) -> Any:
        """Return the ids of the latest hits, as a subquery."""
        if self._is_scoped:
            return self.records().order_by("-pk").values("pk")[:limit]
        return fulltext.newest(self._condition, limit, authorities=self.criteria.authorities)

    def count(self, limit: int) -> int:
        return self.newest(limit).count() if self._is_scoped else fulltext.count_and_oldest(self.newest(limit))[0]

    def ids(self, sort: Sort, start: int, size: int, *, are_many: bool) -> list[int]:
        """Return `size` hits from this rank on, counted from 0. `are_many` only chooses the quicker way."""
        if size <= 0:
            return []
        if sort == Sort.BEST:
            return self._best(start, size)
        are_many = are_many and not self._is_scoped
        ordered: QuerySet[Any]
        if sort in _RECORD_ORDERS:
            ordered = self.records(in_index_order=are_many).order_by(*_RECORD_ORDERS[sort])
        else:
            ordered = self.keys(in_index_order=are_many).order_by(*_KEY_ORDERS[sort])
        return list(ordered.values_list("pk", flat=True)[start : start + size])

    def keys(self, *, in_index_order: bool = False) -> QuerySet[SearchKeys]:
        if self._is_scoped:
            return SearchKeys.objects.filter(pk__in=self.records().values("pk"))
        if self._condition == self._kind:
            of_authorities = {"format_code__endswith": "-authority"}
            keys = SearchKeys.objects
            return keys.filter(**of_authorities) if self.criteria.authorities else keys.exclude(**of_authorities)
        keyed = SearchKeys.objects.alias(key=F("pk") + 0 if in_index_order else F("pk"))
        return keyed.filter(key__in=fulltext.matching(self._condition))

    def _with_words_in(self, indexes: tuple[str, ...]) -> Condition:
        return self.query.condition([*self._facts, self._kind], indexes)

    def _ranks(self) -> Iterator[Condition]:
        """Yield conditions that share out the hits, the best first."""
        title = "" if self.query.title.endswith("*") else plain(self.query.title)
        exact = Term(terms.whole_title_term(title))
        if title:
            yield every([self._condition, exact])
        above: tuple[str, ...] = ()
        for indexes in _RANKS if self.query.words else [EVERY_INDEX]:
            # A lone word need only be sought in the indexes that this rank adds, which reads far fewer entries.
            is_lone = [[len(reading) for reading in word] for word in self.query.words] == [[1]]
            rank = self._with_words_in(tuple(each for each in indexes if not (is_lone and each in above)))
            if above:
                rank = Except(rank, every(self.query.words_in(above)))
            yield Except(rank, exact) if title else rank
            above = indexes

    def _best(self, start: int, size: int) -> list[int]:
        found: list[int] = []
        for rank in self._ranks():
            ids, passed = self._newest_of(rank, start, size - len(found))
            found, start = found + ids, start - passed
            if len(found) == size:
                break
        return found

    def _newest_of(self, condition: Condition, start: int, size: int) -> tuple[list[int], int]:
        """Return the ids from `start` on, and how many came before them."""
        if self._is_scoped:
            ordered = self.records(condition).order_by("-pk").values_list("pk", flat=True)
            ids = list(ordered[start : start + size])
            return ids, start if ids or not start else ordered.count()
        authorities, passed, oldest = self.criteria.authorities, 0, None
        if start:
            passed, oldest = fulltext.count_and_oldest(fulltext.newest(condition, start, authorities=authorities))
        if passed < start:
            return [], passed
        return fulltext.ids_of(fulltext.newest(condition, size, authorities=authorities, below=oldest)), passed
