"""A process is killed with SIGKILL after each of its SQL statements in turn."""

import multiprocessing
import os
import signal
from itertools import count

import pytest
from django.db import connection, connections

from catalog.definitions.registry import current_formats
from catalog.marc.links.derived import derived_links
from catalog.models import Propagation, Record, SearchEntry
from catalog.records import propagation
from catalog.search.entries import entry
from tests.sample_records import zone
from tests.stored import LINK, NEW_HEADING, NEW_LINK, edit, fresh, serial, store, store_authority, store_linked

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.usefixtures("tables"),
    pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning"),
]


def was_killed(work, statements):
    """Run `work` in another process, which dies after that many statements if it has as many."""
    executed = count(1)

    def die_in_time(execute, *arguments):
        result = execute(*arguments)
        if next(executed) == statements:
            os.kill(os.getpid(), signal.SIGKILL)
        return result

    def child():
        with connection.execute_wrapper(die_in_time):
            work()

    connections.close_all()
    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    assert process.exitcode in (0, -signal.SIGKILL)
    return process.exitcode != 0


def assert_whole(records):
    for record in records:
        definitions = current_formats()[record.format_code]
        revisions = list(record.revisions.order_by("version"))
        assert [each.version for each in revisions] == list(range(1, record.version + 1))
        assert revisions[-1].document == record.document
        assert {link.number for link in record.links.all()} == {
            link.number for link in derived_links(record.marc, definitions)
        }
        assert SearchEntry.objects.get(pk=record.pk).terms == entry(record, record.marc, definitions).terms


def test_a_killed_creation_leaves_nothing():
    store_authority()
    statements = 1
    while was_killed(lambda: store(serial(LINK)), statements):
        assert Record.objects.count() == 1
        statements += 1
    assert statements > 5
    assert_whole([Record.objects.get(identifier="LOCAL80000001")])


def test_a_killed_save_leaves_the_earlier_version():
    stored = store(serial(LINK))
    statements = 1
    while was_killed(lambda: edit(stored, "730 ## $3 87654321 $a Autre $4 3250"), statements):
        assert fresh(stored).document == stored.document
        assert_whole([fresh(stored)])
        statements += 1
    assert statements > 5
    assert fresh(stored).version == 2
    assert_whole([fresh(stored)])


def test_a_killed_propagation_leaves_whole_records_and_is_finished_by_running_it_again(monkeypatch):
    monkeypatch.setattr(propagation, "CHUNK_SIZE", 2)
    done_when_killed = set()
    for statements in count(1):
        Record.objects.all().delete()
        publisher, linked = store_authority(), store_linked(3)
        if not was_killed(lambda: edit(publisher, NEW_HEADING), statements):  # noqa: B023
            break
        assert_whole(Record.objects.all())
        done_when_killed.add(sum(fresh(each).version - 1 for each in linked))
        propagation.finish_pending()
        expected = (zone(NEW_LINK), 2) if fresh(publisher).version == 2 else (zone(LINK), 1)
        assert {(each.marc.first("730"), each.version) for each in map(fresh, linked)} == {expected}
        assert not Propagation.objects.exists()
    assert {0, 2} <= done_when_killed
