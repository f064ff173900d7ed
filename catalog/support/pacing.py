"""SQLite has no queue of writers: one that starts a transaction as soon as it has ended another keeps the rest out."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

# A writer that finds the lock taken tries again, less and less often. After a transaction of up to so many seconds,
# this pause is long enough for the next try of everyone who is waiting.
_PAUSES = {0.018: 0.012, 0.128: 0.028, 0.228: 0.055, math.inf: 0.105}
# Until another writer shows up, one long pause so many seconds apart is enough to let the first one in.
_ALONE_FOR = 2


class Pace:
    """One for each long piece of work."""

    def __init__(self) -> None:
        self._resumes_at = self._paused_at = time.monotonic()
        self._others_writes = _others_writes()

    @contextmanager
    def giving_way(self) -> Iterator[None]:
        """Around each transaction. What is done between two of them counts towards the pause."""
        time.sleep(max(0, self._resumes_at - time.monotonic()))
        start = time.monotonic()
        yield
        end = time.monotonic()
        if self._others_writes is None:
            return
        if _others_writes() != self._others_writes:
            self._resumes_at = end + next(pause for longest, pause in _PAUSES.items() if end - start < longest)
        elif end - self._paused_at > _ALONE_FOR:
            self._paused_at, self._resumes_at = end, end + _PAUSES[math.inf]


def _others_writes() -> int | None:
    """A number that changes when another connection commits; None for a database that has a queue."""
    if connection.vendor != "sqlite":
        return None
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA data_version")
        return int(cursor.fetchone()[0])
