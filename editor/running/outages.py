"""Telling a full disk and an unreachable database from a bug, for the error pages, the API and the health check."""

import shutil
import time
from pathlib import Path
from traceback import format_exception

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection

_LEAST_FREE_BYTES = 2**20
_REMEMBERED_SECONDS = 60
_FULL_DISK_WORDS = ("database or disk is full", "No space left on device", "Disk quota exceeded", "errors.DiskFull")

_last_refused_write: float | None = None


def tells_of_full_disk(traceback: str) -> bool:
    """Say whether a traceback holds the words of SQLite, PostgreSQL or the system for a full disk."""
    return any(words in traceback for words in _FULL_DISK_WORDS)


def is_database_failure(error: BaseException | None) -> bool:
    return isinstance(error, OperationalError | InterfaceError)


def comes_from_full_disk(error: BaseException | None) -> bool:
    """Say whether a full disk caused this error. If it did, `disk_is_full` says so for a minute."""
    global _last_refused_write
    if error and tells_of_full_disk("".join(format_exception(error))):
        _last_refused_write = time.monotonic()
        return True
    # With no room for its shared memory file, SQLite only speaks of an I/O error.
    return connection.vendor == "sqlite" and is_database_failure(error) and _lacks_room()


def disk_is_full() -> bool:
    """Say whether a disk of ours is full, or one that we cannot measure (PostgreSQL's) has just refused a write."""
    is_recent = _last_refused_write is not None and time.monotonic() - _last_refused_write < _REMEMBERED_SECONDS
    return is_recent or _lacks_room()


def _lacks_room() -> bool:
    folder = Path(connection.settings_dict["NAME"]).parent if connection.vendor == "sqlite" else settings.DATA_DIR
    try:
        return shutil.disk_usage(folder).free < _LEAST_FREE_BYTES
    except OSError:
        return False
