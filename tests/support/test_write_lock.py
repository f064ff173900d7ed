from types import SimpleNamespace

import pytest
from django.db import IntegrityError, OperationalError, connection, connections, transaction

from catalog.models import LocalCounter
from catalog.support import write_lock

pytestmark = [
    pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL queues its writers"),
    pytest.mark.django_db(transaction=True),
]


@pytest.fixture
def locked_for(monkeypatch):
    """Another connection holds the lock until we have slept so many times. The list holds each sleep."""
    other, sleeps = connections["default"].copy(), []

    def lock(tries):
        def sleep(seconds):
            sleeps.append(seconds)
            if len(sleeps) == tries:
                other.cursor().execute("COMMIT")

        other.cursor().execute("BEGIN IMMEDIATE")
        monkeypatch.setattr(write_lock, "time", SimpleNamespace(sleep=sleep, monotonic=lambda: sum(sleeps)))
        return sleeps

    yield lock
    other.close()


def count(series="one"):
    LocalCounter.objects.create(series=series, last=1)


def patience():
    return connection.cursor().execute("PRAGMA busy_timeout").fetchone()[0]


@pytest.mark.parametrize("write", [count, transaction.atomic(count)])
def test_a_writer_tries_as_often_at_the_end_of_a_long_wait_and_writes_once(locked_for, write):
    before, sleeps = patience(), locked_for(50)
    write()
    assert sleeps == [write_lock.RETRY_SECONDS] * 50
    assert (LocalCounter.objects.count(), patience()) == (1, before)


def test_a_writer_gives_up_after_the_timeout(locked_for):
    before, sleeps = patience(), locked_for(1_000)
    connection.cursor().execute("PRAGMA busy_timeout = 19")
    with pytest.raises(OperationalError, match="locked"):
        count()
    connection.cursor().execute(f"PRAGMA busy_timeout = {before}")
    assert len(sleeps) == 10


def test_another_failure_is_not_tried_again(locked_for):
    sleeps = locked_for(1)
    count()
    with pytest.raises(OperationalError, match="no such table"):
        connection.cursor().execute("DELETE FROM nothing_at_all")
    with pytest.raises(IntegrityError):
        count()
    assert len(sleeps) == 1
