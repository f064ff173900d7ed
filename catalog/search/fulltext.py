"""The only SQL that differs between the two databases: FTS5 on SQLite, a tsvector on PostgreSQL."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db import connection
from django.db.models.expressions import RawSQL

from catalog.search.queries import Condition, Term, having
from catalog.search.terms import kind_term


class _Dialect(NamedTuple):
    select: str
    newest_first: str
    term: str
    truncation: str
    every: str
    either: str
    rebuild: str


_DIALECTS = {
    "sqlite": _Dialect(
        select="SELECT rowid FROM catalog_fulltext WHERE catalog_fulltext MATCH %s",
        newest_first="ORDER BY rowid DESC",
        term='"{}"',
        truncation="*",
        every=" AND ",
        either=" OR ",
        rebuild="INSERT INTO catalog_fulltext (catalog_fulltext) VALUES ('rebuild')",
    ),
    "postgresql": _Dialect(
        select="SELECT record_id FROM catalog_searchentry WHERE vector @@ %s::tsquery",
        newest_first="AND is_authority = {authorities} ORDER BY record_id DESC",
        term="'{}'",
        truncation=":*",
        every=" & ",
        either=" | ",
        rebuild="REINDEX INDEX catalog_fulltext",
    ),
}


def matching(conditions: Sequence[Condition]) -> RawSQL:
    """The ids of all the records that meet the conditions, as a subquery."""
    dialect = _DIALECTS[connection.vendor]
    return RawSQL(dialect.select, [_expression(conditions, dialect)])


def newest_matching(conditions: Sequence[Condition], limit: int, *, authorities: bool) -> list[int]:
    """The index is in the order of ids, so this stops at `limit` however many records match."""
    dialect = _DIALECTS[connection.vendor]
    with connection.cursor() as cursor:
        sql = f"{dialect.select} {dialect.newest_first.format(authorities=authorities)} LIMIT %s"
        cursor.execute(sql, [_expression([*conditions, having(kind_term(authorities))], dialect), limit])
        return [row[0] for row in cursor.fetchall()]


def rebuild() -> None:
    """From the entries as they stand."""
    with connection.cursor() as cursor:
        cursor.execute(_DIALECTS[connection.vendor].rebuild)


def _expression(conditions: Sequence[Condition], dialect: _Dialect) -> str:
    """A term holds only letters, digits and `_`, so it needs no escaping."""

    def quoted(term: Term) -> str:
        return dialect.term.format(term.text) + (dialect.truncation if term.truncated else "")

    return dialect.every.join(
        "(" + dialect.either.join(f"({dialect.every.join(map(quoted, reading))})" for reading in condition) + ")"
        for condition in conditions
    )
