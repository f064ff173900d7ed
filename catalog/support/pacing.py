"""SQLite has no queue of writers: one that starts a transaction as soon as it has ended another keeps the rest out."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

from catalog.support.write_lock import RETRY_SECONDS

# Long enough for the next try of everyone who is waiting.
_PAUSE = 3 * RETRY_SECONDS
# The threads of a busy server take turns, and each tries less often.
_PAUSE_IN_COMPANY = 0.016
# After somebody else's write, long enough for several more.
_BUSY_PAUSE = 0.06
# For so many seconds after somebody else's write, a transaction that can be cut short lasts about as long as an edit.
_IN_COMPANY_FOR = 20
# At the start, nothing tells yet whether others are at work.
_ON_THE_WATCH_FOR = 0.25
_BRIEF = 0.012
_FEWEST_ITEMS = 4


class Pace:
    """It makes long work pause so that others can write. Each piece of work has its own."""

    def __init__(self) -> None:
        self._others_writes = _others_writes()
        self._resumes_at = self._held_for = 0.0
        self._company_until = 0.0 if self._others_writes is None else time.monotonic() + _ON_THE_WATCH_FOR
        self._portion = 0

    @property
    def is_alone(self) -> bool:
        """Whether this is SQLite, and nobody else has written for some time."""
        return self._others_writes is not None and time.monotonic() >= self._company_until

    def portion(self, most: int) -> int:
        """Say how many items the next transaction should take: fewer while other people are writing."""
        if time.monotonic() < self._company_until:
            most = min(most, max(_FEWEST_ITEMS, int(self._portion * _BRIEF / max(self._held_for, _BRIEF / 2))))
        self._portion = most
        return most

    @contextmanager
    def giving_way(self) -> Iterator[None]:
        """Wrap each transaction of the work in this. The time spent between two of them counts towards the pause."""
        time.sleep(max(0, self._resumes_at - time.monotonic()))
        if (others_writes := _others_writes()) != self._others_writes:
            self._others_writes, self._company_until = others_writes, time.monotonic() + _IN_COMPANY_FOR
            time.sleep(max(0, self._resumes_at + _BUSY_PAUSE - time.monotonic()))
        start = time.monotonic()
        yield
        end = time.monotonic()
        if self._others_writes is not None:
            self._held_for = end - start
            self._resumes_at = end + (_PAUSE_IN_COMPANY if end < self._company_until else _PAUSE)


@contextmanager
def without_waiting_for_disk() -> Iterator[None]:
    """A power cut may undo the last of these transactions, whole. The next ordinary one makes them all last.

    This is for work that resumes where it stopped, and ends with an ordinary transaction.
    """
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        yield
        return
    with connection.cursor() as cursor:
        (usual,) = cursor.execute("PRAGMA synchronous").fetchone()
        cursor.execute("PRAGMA synchronous = NORMAL")
        cursor.execute("PRAGMA temp_store = MEMORY")  # or each long statement writes its journal to a file
    try:
        yield
    finally:
        with connection.cursor() as cursor:
            cursor.execute(f"PRAGMA synchronous = {usual}")
            cursor.execute("PRAGMA temp_store = DEFAULT")


def _others_writes() -> int | None:
    """A number that changes when another connection commits; None for a database that has a queue."""
    if connection.vendor != "sqlite":
        return None
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA data_version")
        return int(cursor.fetchone()[0])
