"""A search, and one page of its hits. Counting stops at a cap, so that a common word costs no more than a rare one."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from catalog.links.linking import links_by_number
from catalog.marc.folding import plain
from catalog.marc.record import FAMILIES
from catalog.marc.tables.rows import Index
from catalog.models import Record, Revision, SearchKeys
from catalog.search import fulltext, terms
from catalog.search.conditions import NOTHING, Condition, Except, Term, every
from catalog.search.queries import EVERY_INDEX, parse
from catalog.search.sifting import MOST_READ, has_start, newest_hits, sift
from catalog.support.chunks import among

COUNT_CAP = 1_000
PAGE_SIZE = 25
LATEST = 2_000

_LAST_RANK = 2**62
_TIMES_LATEST_SORTED = 5
_FEW_HITS = 50
# Hits whose words are all in the first of these come before those of the second, and so on.
_RANKS = ((Index.TITLE, Index.NAME), tuple(index for index in EVERY_INDEX if index != Index.NOTE), EVERY_INDEX)


class Sort(StrEnum):
    BEST = "best"  # titles that are exactly the query, then titles and names, notes last; the newest first in each
    TITLE = "title"
    CHANGED = "changed"
    YEAR = "year"  # the latest first
    AUTHOR = "author"


_ORDERS = {
    Sort.TITLE: ("sort_title", "pk"),
    Sort.CHANGED: ("-updated_at", "-pk"),
    Sort.YEAR: ("-year", "-pk"),
    Sort.AUTHOR: ("author", "pk"),
}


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
    return Finder(criteria).page(sort, page, page_size)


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

    def records(self, condition: Condition | None = None) -> QuerySet[Record]:
        criteria, condition = self.criteria, condition or self._condition
        records: QuerySet[Record] = Record.objects.live().filter(is_authority=criteria.authorities)
        if condition != self._kind:
            records = records.filter(pk__in=fulltext.matching(condition))
        if authority := criteria.linked_to:
            records = records.filter(pk__in=links_by_number(authority).values("record_id"))
        if criteria.import_id is not None:
            records = records.filter(pk__in=Revision.objects.filter(import_id=criteria.import_id).values("record_id"))
        return records if criteria.ids is None else records.filter(pk__in=criteria.ids)

    def page(self, sort: Sort, page: int, page_size: int = PAGE_SIZE) -> Hits:
        page = max(1, min(page, _LAST_RANK // page_size))
        cap, start = max(COUNT_CAP, page * page_size), (page - 1) * page_size
        # Past the cap, the page itself tells how far the hits go.
        if cap > COUNT_CAP and (ids := self.ids(sort, start, page_size + 1)):
            count = start + len(ids)
        else:
            count = self.count(cap + 1)
            page = max(1, min(page, -(-count // page_size)))
            start = (page - 1) * page_size
            ids = self.ids(sort, start, min(page_size, count - start))
        by_id = Record.objects.in_bulk(ids[:page_size])
        return Hits([by_id[pk] for pk in ids if pk in by_id], min(count, cap), count > cap, page, page_size)

    @cached_property
    def latest(self) -> list[int]:
        """The newest hits, with one more than `LATEST` if there are more. One look at the index serves a whole page."""
        if self._is_scoped:
            return list(self.records().order_by("-pk").values_list("pk", flat=True)[: LATEST + 1])
        return newest_hits(self._condition, LATEST + 1, authorities=self.criteria.authorities)

    def count(self, limit: int) -> int:
        if limit <= len(self.latest) or len(self.latest) <= LATEST:
            return min(limit, len(self.latest))
        if self._is_scoped:
            return self.records()[:limit].count()
        return fulltext.count_and_oldest(self._condition, limit, authorities=self.criteria.authorities)[0]

    def ids(self, sort: Sort, start: int, size: int) -> list[int]:
        """Return `size` hits from this rank on, counted from 0."""
        if size <= 0:
            return []
        if sort == Sort.BEST:
            return self._best(start, size)
        order, by_record = _ORDERS[sort], sort in (Sort.TITLE, Sort.CHANGED)

        def first(rows: QuerySet[Any], start: int, stop: int) -> list[int]:
            return list(rows.order_by(*order).values_list("pk", flat=True)[start:stop])

        if (all_hits := self._all_if_few()) is not None:
            model = Record if by_record else SearchKeys
            return first(model.objects.filter(pk__in=among(all_hits)), start, start + size)
        if self._is_scoped or self._condition == self._kind:
            return first(self.records() if by_record else self.keys(), start, start + size)
        whole = Finder(Criteria(authorities=self.criteria.authorities))
        rows = whole.records() if by_record else whole.keys()
        if start + size <= MOST_READ:
            candidates = first(rows, 0, MOST_READ + 1)
            if (found := sift(candidates, self._condition, start + size, MOST_READ)) is not None:
                return found[start:]
        rows = rows if by_record else SearchKeys.objects.all()
        return fulltext.hits_in_order(rows.order_by(*order), self._condition, start, start + size)

    def keys(self) -> QuerySet[SearchKeys]:
        if self._is_scoped:
            return SearchKeys.objects.filter(pk__in=self.records().values("pk"))
        if self._condition == self._kind:
            of_authorities = {"format_code__in": [f"{family}-authority" for family in FAMILIES]}
            keys = SearchKeys.objects
            return keys.filter(**of_authorities) if self.criteria.authorities else keys.exclude(**of_authorities)
        return SearchKeys.objects.filter(pk__in=fulltext.matching(self._condition))

    def _all_if_few(self) -> list[int] | None:
        """Hits are likely to be few if the latest are spread over much of the catalogue."""
        if len(self.latest) <= LATEST:
            return self.latest
        newest, oldest, most = self.latest[0], self.latest[-1], _TIMES_LATEST_SORTED * LATEST
        if self._is_scoped or (newest - oldest) * _TIMES_LATEST_SORTED < newest:
            return None
        ids = newest_hits(self._condition, most + 1, authorities=self.criteria.authorities)
        return ids if len(ids) <= most else None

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
        if start + size <= MOST_READ:
            is_quicker = has_start(condition) or len(self.latest) <= min(_FEW_HITS, LATEST)
            found = sift(self.latest, condition, start + size, MOST_READ) if is_quicker else None
            if found is None:
                found = newest_hits(condition, start + size, authorities=authorities)
            return found[start:], len(found[:start])
        if start:
            passed, oldest = fulltext.count_and_oldest(condition, start, authorities=authorities)
        if passed < start:
            return [], passed
        return fulltext.newest(condition, size, authorities=authorities, below=oldest), passed
