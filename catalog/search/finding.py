"""A search, and one page of its hits. Counting stops at a cap, so that a common word costs no more than a rare one."""

from dataclasses import dataclass
from enum import StrEnum

from django.db.models import F, QuerySet

from catalog.links.linking import links_by_number
from catalog.marc.folding import plain
from catalog.models import Record, Revision
from catalog.search import fulltext, terms
from catalog.search.queries import QUERY_LENGTH, Condition, having, parse

COUNT_CAP = 1_000
PAGE_SIZE = 25


class Sort(StrEnum):
    BEST = "best"  # titles that are exactly the query, then the newest
    TITLE = "title"
    CHANGED = "changed"


_ORDERS = {Sort.BEST: ("-pk",), Sort.TITLE: ("sort_title", "pk"), Sort.CHANGED: ("-updated_at", "-pk")}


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
    cap = max(COUNT_CAP, page * page_size)
    ids = _newest_ids(criteria, cap + 1)
    count, is_capped = min(len(ids), cap), len(ids) > cap
    page = max(1, min(page, -(-count // page_size)))
    window = slice((page - 1) * page_size, page * page_size)
    if sort == Sort.BEST:
        shown = list(dict.fromkeys([*_whole_title_ids(criteria, cap), *ids]))[window]
    else:
        everything: QuerySet[Record] = Record.objects.filter(pk__in=ids)
        if is_capped:
            everything = _filtered(criteria, _conditions(criteria), in_index_order=True)
        shown = list(everything.order_by(*_ORDERS[sort]).values_list("pk", flat=True)[window])
    by_id = Record.objects.in_bulk(shown)
    return Hits([by_id[pk] for pk in shown if pk in by_id], count, is_capped, page, page_size)


def matching_records(criteria: Criteria) -> QuerySet[Record]:
    """Every hit, in no order."""
    return _filtered(criteria, _conditions(criteria))


def _conditions(criteria: Criteria) -> list[Condition] | None:
    """What the index is asked. None for text with no word in it, which finds nothing."""
    conditions = parse(criteria.query, authorities=criteria.authorities)
    if criteria.query.strip() and not conditions:
        return None
    return conditions + fact_conditions(criteria)


def fact_conditions(criteria: Criteria) -> list[Condition]:
    format_code = criteria.family and criteria.family + ("-authority" if criteria.authorities else "")
    facts = {"format": format_code, "document": criteria.document_type, "record": criteria.record_type}
    conditions = [having(terms.fact_term(name, value)) for name, value in facts.items() if value]
    return [*conditions, having(terms.HAS_ERRORS)] if criteria.has_errors else conditions


def _filtered(
    criteria: Criteria, conditions: list[Condition] | None, *, in_index_order: bool = False
) -> QuerySet[Record]:
    """`in_index_order` hides the id from the planner, which then walks an ordered index and does not sort every hit."""
    if conditions is None:
        return Record.objects.none()
    records = Record.objects.live().filter(is_authority=criteria.authorities)
    if conditions:
        records = records.alias(key=F("pk") + 0 if in_index_order else F("pk"))
        records = records.filter(key__in=fulltext.matching(conditions))
    if authority := criteria.linked_to:
        records = records.filter(pk__in=links_by_number(authority).values("record_id"))
    if criteria.import_id is not None:
        records = records.filter(pk__in=Revision.objects.filter(import_id=criteria.import_id).values("record_id"))
    return records


def _newest_ids(criteria: Criteria, limit: int, *also: Condition) -> list[int]:
    conditions = _conditions(criteria)
    if conditions is None:
        return []
    conditions += also
    if criteria.linked_to or criteria.import_id is not None:
        return list(_filtered(criteria, conditions).order_by("-pk").values_list("pk", flat=True)[:limit])
    return fulltext.newest_matching(conditions, limit, authorities=criteria.authorities)


def _whole_title_ids(criteria: Criteria, limit: int) -> list[int]:
    title = plain(criteria.query[:QUERY_LENGTH])
    return _newest_ids(criteria, limit, having(terms.whole_title_term(title))) if title else []
