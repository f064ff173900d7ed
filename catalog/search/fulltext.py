"""Asking the full-text index, which differs between the two databases: FTS5 on SQLite, a tsvector on PostgreSQL."""

from typing import Any, NamedTuple

import msgspec
from django.db import connection
from django.db.models import BinaryField, F, Func, QuerySet, Value
from django.db.models.expressions import RawSQL

from catalog.search import postgresql
from catalog.search.conditions import Condition, Every, Except, Term


class _Dialect(NamedTuple):
    select: str
    term: str
    truncation: str
    every: str
    either: str
    but_not: str
    rebuild: str


# FTS5 is in the order of ids, so this stops at the limit however many records match.
_SQLITE_NEWEST = "SELECT rowid AS id FROM catalog_fulltext(%s) WHERE rowid < %s ORDER BY rowid DESC LIMIT %s"
_NO_ID = 2**62

_DIALECTS = {
    "sqlite": _Dialect(
        select="SELECT rowid AS id FROM catalog_fulltext WHERE catalog_fulltext MATCH %s",
        term='"{}"',
        truncation="*",
        every=" AND ",
        either=" OR ",
        but_not=" NOT ",
        rebuild="INSERT INTO catalog_fulltext (catalog_fulltext) VALUES ('rebuild')",
    ),
    "postgresql": _Dialect(
        select="SELECT record_id AS id FROM catalog_searchentry WHERE vector @@ %s::tsquery",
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


def hits_in_order(rows: QuerySet[Any], condition: Condition, start: int, stop: int) -> list[int]:
    """Return a slice of the ids of these ordered rows that are hits. Their index is walked, and nothing is sorted."""
    hits, rows = matching(condition), rows.values_list("pk", flat=True)
    if connection.vendor != "sqlite":
        with postgresql.planning_with(postgresql.WHOLE_INDEX):
            return list(rows.alias(key=F("pk") + 0).filter(key__in=hits)[start:stop])
    # A byte for each id is quicker to look up than SQLite's own list of the hits.
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT json_group_array(id), count(*), max(id) FROM ({hits.sql})", hits.params)
        ids, count, last = cursor.fetchone()
    marks = bytearray(last or 0)
    for pk in msgspec.json.decode(ids):
        marks[pk - 1] = 1
    mark = Func(Value(bytes(marks)), F("pk"), Value(1), function="substr", output_field=BinaryField())
    rows = rows.alias(mark=mark).filter(mark=b"\x01")
    if start + stop <= count:
        return list(rows[start:stop])
    return list(rows.reverse()[max(0, count - stop) : max(0, count - start)])[::-1]  # from the nearer end


def newest(condition: Condition, limit: int, *, authorities: bool, below: int | None = None) -> list[int]:
    """The condition says which kind of record is wanted; `authorities` repeats it for PostgreSQL."""
    query = _expression(condition, _DIALECTS[connection.vendor])
    if connection.vendor == "postgresql":
        return postgresql.newest_ids(query, limit, authorities=authorities, below=below or _NO_ID)
    with connection.cursor() as cursor:
        cursor.execute(_SQLITE_NEWEST, [query, below or _NO_ID, limit])
        return [row[0] for row in cursor.fetchall()]


def count_and_oldest(condition: Condition, limit: int, *, authorities: bool) -> tuple[int, int | None]:
    """Say how many ids `newest` would give, and the last of them."""
    if connection.vendor == "postgresql":
        ids = newest(condition, limit, authorities=authorities)
        return len(ids), min(ids, default=None)
    with connection.cursor() as cursor:
        query = _expression(condition, _DIALECTS[connection.vendor])
        cursor.execute(f"SELECT count(*), min(id) FROM ({_SQLITE_NEWEST})", [query, _NO_ID, limit])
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
