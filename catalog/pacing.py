"""SQLite has no queue of writers: one that starts a transaction as soon as it has ended another keeps the rest out."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

# A writer that finds the lock taken tries again, less and less often. After a transaction of up to so many seconds,
# this pause is long enough for the next try of everyone who is waiting.
_PAUSES = {0.018: 0.012, 0.128: 0.028, 0.228: 0.055, math.inf: 0.105}


class Pace:
    """One for each long piece of work."""

    def __init__(self) -> None:
        self._resumes_at = 0.0

    @contextmanager
    def giving_way(self) -> Iterator[None]:
        """Around each transaction. What is done between two of them counts towards the pause."""
        if connection.vendor == "sqlite":
            time.sleep(max(0, self._resumes_at - time.monotonic()))
        start = time.monotonic()
        yield
        end = time.monotonic()
        self._resumes_at = end + next(pause for longest, pause in _PAUSES.items() if end - start < longest)
