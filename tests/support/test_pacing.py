from itertools import chain, count, islice, repeat

import pytest
from django.db import connection, connections

from catalog.support import pacing, write_lock


class Clock:
    now = 100.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.mark.parametrize(
    ("others_writes", "held", "other_work", "least_gap"),
    [
        (count(), 0.1, 0, 0.075),
        (count(), 1, 0.02, 0.075),
        (count(), 0.1, 1, 1),
        pytest.param(repeat(1), 1, 0, 2 * write_lock.RETRY_SECONDS, id="alone"),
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


def _portions(monkeypatch, others_writes, seconds_an_item):
    clock = Clock()
    monkeypatch.setattr(pacing, "time", clock)
    monkeypatch.setattr(pacing, "_others_writes", lambda: next(others_writes))
    pace = pacing.Pace()
    while True:
        with pace.giving_way():
            size, start = pace.portion(200), clock.now
            clock.sleep(size * seconds_an_item)
        yield size, start


def test_portions_shrink_while_others_write_and_grow_again_once_they_have_left(monkeypatch):
    portions = _portions(monkeypatch, chain([0], repeat(1)), 0.001)
    sizes = [size for size, _start in islice(portions, 1_500)]
    assert (sizes[0], sizes[-1]) == (4, 200)
    assert all(10 <= size <= 14 for size in sizes[2:100])


@pytest.mark.parametrize(
    ("others_writes", "seconds_an_item", "size"), [(repeat(1), 0.001, 200), (repeat(None), 0.001, 200), (count(), 1, 4)]
)
def test_a_portion_is_whole_when_nobody_waits_and_never_empty(monkeypatch, others_writes, seconds_an_item, size):
    *_first, (last, _start) = islice(_portions(monkeypatch, others_writes, seconds_an_item), 30)
    assert last == size


@pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite is told not to wait")
@pytest.mark.django_db(transaction=True)
def test_commits_wait_for_the_disk_again_after_long_work_has_failed():
    def level():
        return [connection.cursor().execute(f"PRAGMA {name}").fetchone()[0] for name in ("synchronous", "temp_store")]

    connection.cursor().execute("PRAGMA synchronous = FULL")
    with pytest.raises(ZeroDivisionError), pacing.without_waiting_for_disk():
        during = level()
        raise ZeroDivisionError
    assert (during, level()) == ([1, 2], [2, 0])


@pytest.mark.parametrize(("others_writes", "is_alone"), [(repeat(1), True), (count(), False), (repeat(None), False)])
def test_work_is_alone_once_sqlite_has_had_no_other_writer_for_a_while(monkeypatch, others_writes, is_alone):
    clock = Clock()
    monkeypatch.setattr(pacing, "time", clock)
    monkeypatch.setattr(pacing, "_others_writes", lambda: next(others_writes))
    pace = pacing.Pace()
    assert not pace.is_alone
    with pace.giving_way():
        clock.sleep(1)
    assert pace.is_alone == is_alone
