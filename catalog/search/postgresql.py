"""The newest hits on PostgreSQL, whose full-text index gives its hits in no order, and all at once.

Its planner cannot tell how common a word is, nor that testing an entry is slow. So a sample says how many hits to
expect, and only the stretch of ids that should hold them is read, in the cheapest of three ways.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

from catalog.search.terms import kind_term

_SAMPLE = 200
_SHORTEST_STRETCH = 2_000
_TIMES_LONGER = 4
# Testing one entry takes as long as reading this many hits in the index.
_HITS_TO_A_TEST = 20

_OF_KIND = "is_authority = %(authorities)s"
_SURVEY = f"""
    SELECT first, last, (
        SELECT count(*) FROM catalog_searchentry
        WHERE record_id = ANY (ARRAY(SELECT generate_series(last, first, -1 - (last - first) / %(sample)s)))
        AND (vector @@ %(query)s::tsquery) IS TRUE
    ) FROM (
        SELECT min(record_id) AS first, max(record_id) AS last FROM catalog_searchentry
        WHERE {_OF_KIND} AND record_id < %(below)s
    ) AS ends
"""
_HITS = "SELECT record_id FROM catalog_searchentry WHERE {} ORDER BY {} DESC LIMIT %(limit)s"
_MATCHES, _IN_STRETCH = "vector @@ %(query)s::tsquery", "BETWEEN %(low)s + 1 AND %(high)s"
_WHOLE_LIST = _HITS.format(f"{_OF_KIND} AND record_id < %(below)s", "record_id")
# `IS TRUE` and `+ 0` each hide an index from the planner.
_TESTING = _HITS.format(f"{_OF_KIND} AND record_id {_IN_STRETCH} AND ({_MATCHES}) IS TRUE", "record_id")
_CROSSING = _HITS.format(f"record_id {_IN_STRETCH} AND {_MATCHES}", "record_id + 0")
_ASKING = _HITS.format(f"record_id + 0 {_IN_STRETCH} AND {_MATCHES}", "record_id + 0")
# With costly rows, the planner crosses the hits with the stretch before it reads any row.
_COSTLY_ROWS = """
    SET LOCAL cpu_tuple_cost = 10; SET LOCAL jit = off; SET LOCAL max_parallel_workers_per_gather = 0;
    SET LOCAL work_mem = '32MB'
"""
# Left to itself, the planner would test every entry to find all the hits of a common word.
WHOLE_INDEX = "SET LOCAL enable_seqscan = off; SET LOCAL jit = off; SET LOCAL work_mem = '32MB'"


@contextmanager
def planning_with(settings: str) -> Iterator[None]:
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(settings)
        yield
        transaction.set_rollback(True)  # or the settings would last as long as the caller's transaction


def newest_ids(query: str, limit: int, *, authorities: bool, below: int) -> list[int]:
    given: dict[str, str | int] = {"query": query, "authorities": authorities, "below": below}
    if query == f"'{kind_term(authorities)}'":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT ARRAY({_WHOLE_LIST})", given | {"limit": limit})
            return list(cursor.fetchone()[0])
    found: list[int] = []
    with planning_with(_COSTLY_ROWS), connection.cursor() as cursor:
        cursor.execute(_SURVEY, given | {"sample": _SAMPLE})
        first, high, sampled_hits = cursor.fetchone()
        if first is not None:
            span = high - first + 1
            share = sampled_hits / min(span, _SAMPLE)
            is_common = share * share * span > _HITS_TO_A_TEST * limit
            length = max(_SHORTEST_STRETCH, int(2 * limit / share)) if share else span
            while len(found) < limit and high >= first:
                reading = _TESTING if is_common else _CROSSING if 2 * length < span else _ASKING
                cursor.execute(reading, given | {"low": high - length, "high": high, "limit": limit - len(found)})
                found += [row[0] for row in cursor.fetchall()]
                high, length = high - length, length * _TIMES_LONGER
    return found
