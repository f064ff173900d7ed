"""Many rows in one statement. An import would spend longer in `bulk_create` than in reading its file."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from django.db import connection, models

from catalog.support.chunks import QUERY_SIZE, chunks


def insert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]], ending: str = ""
) -> list[Any]:
    """Call this in a transaction. `ending` is SQL; the result is the rows that it returns, if any."""
    is_sqlite = connection.vendor == "sqlite"
    names, row = ", ".join(f'"{name}"' for name in columns), ", ".join(["?" if is_sqlite else "%s"] * len(columns))
    returned: list[Any] = []
    with connection.cursor() as cursor, connection.wrap_database_errors:
        # Django's cursor for SQLite takes as long to rewrite so many placeholders as SQLite takes to store the rows.
        execute = connection.connection.execute if is_sqlite else cursor.execute
        for chunk in chunks(rows, QUERY_SIZE // len(columns)):
            values = "), (".join([row] * len(chunk))
            result = execute(
                f"INSERT INTO {model._meta.db_table} ({names}) VALUES ({values}) {ending}", [*chain(*chunk)]
            )
            returned += result.fetchall() if result.description else []
    return returned
