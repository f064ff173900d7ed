"""SQLite has no queue of writers: one that starts a transaction as soon as it has ended another keeps the rest out."""

import time

from django.db import connection

_WORK_SECONDS = 0.5
_PAUSE_SECONDS = 0.11  # a waiting writer tries again at least every 100 ms


class Pace:
    def __init__(self) -> None:
        self._resumed_at = time.monotonic()

    def give_way(self) -> None:
        """Call it between the transactions of long work."""
        if connection.vendor == "sqlite" and time.monotonic() - self._resumed_at > _WORK_SECONDS:
            time.sleep(_PAUSE_SECONDS)
            self._resumed_at = time.monotonic()
