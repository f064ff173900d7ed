"""Waiting for SQLite's write lock. By itself SQLite tries less and less often, and so misses every short gap."""

import sqlite3
import time
from collections.abc import Callable
from typing import Any

from django.db import OperationalError
from django.db.backends.base.base import BaseDatabaseWrapper

RETRY_SECONDS = 0.002
_WRITES = ("BEGIN", "INSERT", "UPDATE", "DELETE")
_WORTH_WAITING = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_BUSY_RECOVERY)


def wait_attentively(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """Connect this to `connection_created`."""
    if connection.vendor == "sqlite" and _retrying not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _retrying)


def _retrying(execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]) -> Any:
    """One statement outside a transaction does all of its work or none, so it can be tried again."""
    database = context["connection"].connection
    if many or database.in_transaction or not sql.startswith(_WRITES):
        return execute(sql, params, many, context)
    (milliseconds,) = database.execute("PRAGMA busy_timeout").fetchone()
    deadline = time.monotonic() + milliseconds / 1000
    database.execute("PRAGMA busy_timeout = 0")
    try:
        while time.monotonic() < deadline:
            try:
                return execute(sql, params, many, context)
            except OperationalError as error:
                if getattr(error.__cause__, "sqlite_errorcode", 0) not in _WORTH_WAITING:
                    raise
            time.sleep(RETRY_SECONDS)
        return execute(sql, params, many, context)
    finally:
        database.execute(f"PRAGMA busy_timeout = {milliseconds}")
