"""Locks between processes that end with their holder, however it ends."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path

from django.db import DEFAULT_DB_ALIAS, connection, connections

_ONE_DAY = 24 * 3600


def held(name: str, *, wait: bool) -> AbstractContextManager[bool]:
    """Take the named lock for the block, and yield whether that succeeded."""
    return _advisory_lock(name, wait) if connection.vendor == "postgresql" else _file_lock(name, wait)


@contextmanager
def _advisory_lock(name: str, wait: bool) -> Iterator[bool]:
    # On a connection of its own, since Django closes and reopens the usual one.
    key = zlib.crc32(f"bordereau {name}".encode())
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as own, own.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)" if wait else "SELECT pg_try_advisory_lock(%s)", [key])
        had = wait or cursor.fetchone()[0]
        yield had
        if had:  # closing would release it too, but a moment later
            cursor.execute("SELECT pg_advisory_unlock(%s)", [key])


@contextmanager
def _file_lock(name: str, wait: bool) -> Iterator[bool]:
    # An empty SQLite database is a file lock that works on every system.
    folder = Path(connection.settings_dict["NAME"]).parent / "locks"
    folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / name, timeout=_ONE_DAY if wait else 0)) as file:
        try:
            file.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if wait or error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
        yield file.in_transaction
