"""The only SQL that differs between the two databases: FTS5 on SQLite, a tsvector on PostgreSQL."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db import connection
from django.db.models.expressions import RawSQL

from catalog.search.queries import Condition, Term


class _Dialect(NamedTuple):
    select: str
    key: str
    term: str
    truncation: str
    every: str
    either: str


_DIALECTS = {
    "sqlite": _Dialect(
        "SELECT rowid FROM catalog_fulltext WHERE catalog_fulltext MATCH %s", "rowid", '"{}"', "*", " AND ", " OR "
    ),
    "postgresql": _Dialect(
        "SELECT record_id FROM catalog_searchentry WHERE vector @@ %s::tsquery", "record_id", "'{}'", ":*", " & ", " | "
    ),
}


def matching(conditions: Sequence[Condition]) -> RawSQL:
    """The ids of all the records that meet the conditions, as a subquery."""
    dialect = _DIALECTS[connection.vendor]
    return RawSQL(dialect.select, [_expression(conditions, dialect)])


def newest_matching(conditions: Sequence[Condition], limit: int) -> list[int]:
    """The index is in the order of ids, so this stops at `limit` however many records match."""
    dialect = _DIALECTS[connection.vendor]
    with connection.cursor() as cursor:
        sql = f"{dialect.select} ORDER BY {dialect.key} DESC LIMIT %s"
        cursor.execute(sql, [_expression(conditions, dialect), limit])
        return [row[0] for row in cursor.fetchall()]


def _expression(conditions: Sequence[Condition], dialect: _Dialect) -> str:
    """A term holds only letters, digits and `_`, so it needs no escaping."""

    def quoted(term: Term) -> str:
        return dialect.term.format(term.text) + (dialect.truncation if term.truncated else "")

    return dialect.every.join(
        "(" + dialect.either.join(f"({dialect.every.join(map(quoted, reading))})" for reading in condition) + ")"
        for condition in conditions
    )
