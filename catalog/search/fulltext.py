"""The only SQL that differs between the two databases: FTS5 on SQLite, a tsvector on PostgreSQL."""

from typing import NamedTuple

from django.db import connection
from django.db.models.expressions import RawSQL

from catalog.search.conditions import Condition, Every, Except, Term


class _Dialect(NamedTuple):
    select: str
    of_kind: str
    newest: str
    id: str
    term: str
    truncation: str
    every: str
    either: str
    but_not: str
    rebuild: str


# Asked for the newest hits, PostgreSQL walks the entries backwards, and so reads them all for a rare word. This first
# asks for the hits in no order, which uses the index, and walks only if they are many.
_POSTGRESQL_NEWEST = """
    WITH unordered AS MATERIALIZED ({hits}), few AS MATERIALIZED (SELECT id FROM unordered LIMIT 501)
    SELECT id FROM (
        SELECT id FROM few WHERE (SELECT count(*) FROM few) <= 500
        UNION ALL
        SELECT id FROM ({hits} ORDER BY record_id DESC LIMIT {limit}) AS walked WHERE (SELECT count(*) FROM few) > 500
    ) AS found ORDER BY id DESC LIMIT {limit}
"""

_DIALECTS = {
    "sqlite": _Dialect(
        select="SELECT rowid AS id FROM catalog_fulltext WHERE catalog_fulltext MATCH %s",
        of_kind="",
        newest="{hits} ORDER BY rowid DESC LIMIT {limit}",
        id="rowid",
        term='"{}"',
        truncation="*",
        every=" AND ",
        either=" OR ",
        but_not=" NOT ",
        rebuild="INSERT INTO catalog_fulltext (catalog_fulltext) VALUES ('rebuild')",
    ),
    "postgresql": _Dialect(
        select="SELECT record_id AS id FROM catalog_searchentry WHERE vector @@ %s::tsquery",
        of_kind="AND is_authority = {authorities}",
        newest=_POSTGRESQL_NEWEST,
        id="record_id",
        term="'{}'",
        truncation=":*",
        every=" & ",
        either=" | ",
        but_not=" & !",
        rebuild="REINDEX INDEX catalog_fulltext",
    ),
}


def matching(condition: Condition) -> RawSQL:
    """The ids of all the records that meet the condition, as a subquery."""
    dialect = _DIALECTS[connection.vendor]
    return RawSQL(dialect.select, [_expression(condition, dialect)])


def newest(condition: Condition, limit: int, *, authorities: bool, below: int | None = None) -> RawSQL:
    """The index is in the order of ids, so this subquery stops at `limit` however many records match.

    The condition says which kind of record is wanted; `authorities` repeats it for PostgreSQL's planner.
    """
    dialect = _DIALECTS[connection.vendor]
    older = "" if below is None else f"AND {dialect.id} < {below:d}"
    hits = f"{dialect.select} {dialect.of_kind.format(authorities=authorities)} {older}"
    return RawSQL(
        dialect.newest.format(hits=hits, limit=int(limit)),
        [_expression(condition, dialect)] * dialect.newest.count("{hits}"),
    )


def ids_of(subquery: RawSQL) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute(subquery.sql, subquery.params)
        return [row[0] for row in cursor.fetchall()]


def count_and_oldest(subquery: RawSQL) -> tuple[int, int | None]:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT count(*), min(id) FROM ({subquery.sql}) AS hits", subquery.params)
        count, oldest = cursor.fetchone()
        return count, oldest


def rebuild() -> None:
    """Build the database's full-text index again from the entries as they stand."""
    with connection.cursor() as cursor:
        cursor.execute(_DIALECTS[connection.vendor].rebuild)


def _expression(condition: Condition, dialect: _Dialect) -> str:
    """A term holds only letters, digits and `_`, so it needs no escaping."""
    if isinstance(condition, Term):
        return dialect.term.format(condition.text) + (dialect.truncation if condition.truncated else "")
    if isinstance(condition, Except):
        return f"({_expression(condition.kept, dialect)}{dialect.but_not}{_expression(condition.excluded, dialect)})"
    operator = dialect.every if isinstance(condition, Every) else dialect.either
    return f"({operator.join([_expression(part, dialect) for part in condition.parts])})"
