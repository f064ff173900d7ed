from itertools import count, repeat

import pytest
from django.db import connection, connections

from catalog.support import pacing


class Clock:
    now = 100.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.mark.parametrize(
    ("others_writes", "held", "other_work", "least_gap"),
    [
        (count(), 0.1, 0, 0.025),
        (count(), 0.1, 0.02, 0.025),
        (count(), 0.2, 0, 0.05),
        (count(), 1, 0, 0.1),
        (count(), 0.1, 1, 1),
        pytest.param(repeat(1), 1, 0, 0, id="alone"),
        pytest.param(repeat(1), 3, 0, 0.1, id="alone for long"),
        pytest.param(repeat(None), 3, 0, 0, id="postgresql"),
    ],
)
def test_the_gap_between_transactions_just_covers_a_retry(monkeypatch, others_writes, held, other_work, least_gap):
    clock = Clock()
    monkeypatch.setattr(pacing, "time", clock)
    monkeypatch.setattr(pacing, "_others_writes", lambda: next(others_writes))
    pace = pacing.Pace()
    with pace.giving_way():
        assert clock.now == Clock.now
        clock.sleep(held)
    released = clock.now
    clock.sleep(other_work)
    with pace.giving_way():
        assert least_gap <= clock.now - released < least_gap + 0.01


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL queues its writers")
@pytest.mark.django_db(transaction=True)
def test_only_the_writes_of_other_connections_are_noticed():
    write = "INSERT INTO catalog_localcounter (series, last) VALUES (%s, 0)"
    before, other = pacing._others_writes(), connections["default"].copy()
    connection.cursor().execute(write, ["own"])
    assert pacing._others_writes() == before
    other.cursor().execute(write, ["other"])
    other.close()
    assert pacing._others_writes() != before
