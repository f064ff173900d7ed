"""Many rows in one statement. An import would spend longer in `bulk_create` than in reading its file."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import msgspec
from django.db import connection, models

from catalog.support.chunks import QUERY_SIZE, chunks


def insert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]], ending: str = ""
) -> list[Any]:
    """Call this in a transaction. `ending` is SQL; the result is the rows that it returns, if any."""
    table, names = model._meta.db_table, ", ".join(f'"{name}"' for name in columns)
    returned: list[Any] = []
    with connection.cursor() as cursor, connection.wrap_database_errors:
        # Django's cursor for SQLite, and psycopg's, are slow to rewrite so many placeholders.
        for chunk in chunks(rows, QUERY_SIZE // len(columns)):
            if connection.vendor == "sqlite":
                values = "), (".join([", ".join("?" * len(columns))] * len(chunk))
                statement = f"INSERT INTO {table} ({names}) VALUES ({values}) {ending}"
                result = connection.connection.execute(statement, [*chain(*chunk)])
            else:
                source = f"SELECT {names} FROM json_populate_recordset(NULL::{table}, %s)"
                objects = msgspec.json.encode([dict(zip(columns, row, strict=True)) for row in chunk]).decode()
                result = cursor.execute(f"INSERT INTO {table} ({names}) {source} {ending}", [objects])
            returned += result.fetchall() if result.description else []
    return returned
