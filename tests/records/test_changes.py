"""The feed of changes, read while others write."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone

from catalog.models import Record, RecordChange
from catalog.records import changes
from catalog.records.bin import bin_record, unbin_record
from catalog.records.changes import changes_after, cursor_at
from catalog.records.examples import add_examples, remove_examples
from catalog.records.saving import SaveRefused, create_records
from tests.stored import NEW_HEADING, edit, fresh, serial, store, store_authority, store_linked

pytestmark = pytest.mark.usefixtures("tables")
on_postgresql = pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")


class Copy:
    """A client, which keeps the version of each live record."""

    def __init__(self, since=None):
        self.cursor, self.versions = cursor_at(since), {}

    def read_page(self, size=2):
        page = changes_after(self.cursor, size)
        for change, record in page.changes:
            self.versions[change.record_id] = record.version if record and not record.deleted_at else None
        self.cursor = page.cursor
        return page

    def catch_up(self):
        ids = []
        while True:
            page = self.read_page()
            ids += [change.record_id for change, _record in page.changes]
            if not page.has_next:
                return ids

    def is_in_step(self):
        live = {pk: version for pk, version in self.versions.items() if version}
        return live == dict(Record.objects.live().values_list("pk", "version"))


def closing_connection(work):
    def run(*arguments):
        try:
            return work(*arguments)
        finally:
            connection.close()

    return run


@contextmanager
def uncommitted(work, *, rolls_back=False):
    """Another connection has done this work, and ends its transaction when the block does."""
    done, may_end = threading.Event(), threading.Event()

    @closing_connection
    @transaction.atomic
    def write():
        work()
        done.set()
        may_end.wait()
        transaction.set_rollback(rolls_back)

    with ThreadPoolExecutor(1) as pool:
        writer = pool.submit(write)
        try:
            assert done.wait(60), writer.exception(0)
            yield
        finally:
            may_end.set()
        writer.result()


def test_every_way_of_writing_a_record_is_in_the_feed_once(monkeypatch):
    monkeypatch.setattr(changes, "_PLACED_AT_ONCE", 2)
    copy, publisher, linked = Copy(), store_authority(), store_linked(3)
    ids = [publisher.pk, *(each.pk for each in linked)]
    assert copy.catch_up() == ids and copy.catch_up() == []
    edit(publisher, NEW_HEADING)
    assert copy.catch_up() == ids and copy.is_in_step()
    bin_record(linked[1], author=None, base_version=2)
    assert copy.catch_up() == [linked[1].pk] and copy.is_in_step()
    unbin_record(linked[1], author=None)
    add_examples(None)
    assert len(copy.catch_up()) > 1 and copy.is_in_step()
    assert remove_examples(None).deleted == len(copy.catch_up()) and copy.is_in_step()


def test_a_record_changed_between_two_pages_comes_again_and_hides_no_other():
    first, second, third, fourth, fifth = store_linked(5)
    copy = Copy()
    assert [record for _change, record in copy.read_page().changes] == [first, second]
    edit(third, "245 1# $a Pas encore lue")
    edit(first, "245 1# $a Déjà lue")
    assert copy.catch_up() == [fourth.pk, fifth.pk, third.pk, first.pk] and copy.is_in_step()


def test_a_date_is_where_reading_starts():
    old, recent = store_linked(2)
    RecordChange.objects.filter(pk=old.pk).update(changed_at=timezone.now() - timedelta(days=2))
    assert Copy(since=timezone.now() - timedelta(days=1)).catch_up() == [recent.pk]
    assert Copy(since=recent.updated_at).catch_up() == [recent.pk]
    copy = Copy(since=timezone.now())
    assert copy.catch_up() == []
    edit(old, "245 1# $a Reprise")
    assert copy.catch_up() == [old.pk]


@on_postgresql
@pytest.mark.django_db(transaction=True)
def test_a_change_that_began_earlier_and_commits_later_is_not_missed():
    edited = store(serial())
    with uncommitted(lambda: (create_records([serial(title="Lente")], author=None), edit(edited, "245 1# $a Lente"))):
        since = timezone.now()
        (quick,) = store_linked(1)
        copy = Copy(since)
        assert copy.catch_up() == [quick.pk]
    assert len(copy.catch_up()) == 2 and copy.is_in_step()


@on_postgresql
@pytest.mark.django_db(transaction=True)
def test_a_change_is_not_lost_behind_a_later_one_that_is_rolled_back():
    copy, stored = Copy(), store(serial())
    with uncommitted(lambda: edit(stored, "245 1# $a Abandonnée"), rolls_back=True):
        assert copy.catch_up() == []
    assert copy.catch_up() == [stored.pk] and copy.is_in_step()


@pytest.mark.django_db(transaction=True)
def test_two_copies_stay_in_step_with_three_writers():
    records, copies, is_over = store_linked(8), [Copy(), Copy()], threading.Event()

    @closing_connection
    def write(seed):
        chance = random.Random(seed)
        for number in range(20):
            record = fresh(chance.choice(records))
            with suppress(SaveRefused), transaction.atomic():
                if record.deleted_at:
                    unbin_record(record, author=None)
                elif chance.random() < 0.3:
                    bin_record(record, author=None, base_version=record.version)
                else:
                    edit(record, f"245 1# $a Titre {seed} {number}")
                store_linked(1)
                is_over.wait(chance.random() / 100)

    @closing_connection
    def read(copy):
        while not is_over.wait(0.005):
            copy.read_page()

    with ThreadPoolExecutor(5) as pool:
        readers = [pool.submit(read, copy) for copy in copies]
        try:
            list(pool.map(write, range(3)))
        finally:
            is_over.set()
    for reader, copy in zip(readers, copies, strict=True):
        reader.result()
        copy.catch_up()
        assert copy.is_in_step()
