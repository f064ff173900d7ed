"""Batches in processes of their own, killed or doubled."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from catalog.batches.foresight import LARGE_RECORDS
from catalog.batches.operations import Replace
from catalog.batches.running import create_batch, work_on
from catalog.models import Batch, Record, Revision
from tests.installation import Installation
from tests.stored import store_linked

pytestmark = pytest.mark.django_db(transaction=True)

COUNT = LARGE_RECORDS
# Done twice, this would show.
COMMAND = ["edit_records", "--query", "-zone:022", "--replace", "245$a", "Revue", "Revue bis"]


def titles():
    return list(Record.objects.order_by("pk").values_list("title", flat=True))


def test_a_killed_command_and_a_killed_undoing_are_finished_by_running_them_again(tmp_path):
    store_linked(COUNT, "300 ## $a Note")
    installation, before = Installation.on_test_database(tmp_path), titles()
    installation.run_until_killed(*COMMAND)
    assert 0 < Record.objects.filter(version=2).count() == Batch.objects.get().counts()["changed"] < COUNT
    assert "Reprise" in installation.run(*COMMAND)
    assert titles() == [title.replace("Revue", "Revue bis") for title in before]
    installation.run_until_killed("edit_records", "--undo")
    assert 0 < Record.objects.filter(version=3).count() < COUNT
    installation.run("edit_records", "--undo")
    assert (titles(), Revision.objects.count()) == (before, 3 * COUNT)


def test_two_processes_on_one_batch_change_each_record_once(tmp_path):
    store_linked(COUNT, "300 ## $a Note")
    versions, operations = (
        list(Record.objects.values_list("pk", "version")),
        [Replace("245", "a", "Revue", "Revue bis")],
    )
    batch = create_batch(versions, operations, selection="", fingerprint="", author=None)
    installation = Installation.on_test_database(tmp_path)
    script = f"from {work_on.__module__} import work_on; work_on({batch.pk})"
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda _each: installation.run("shell", "--no-imports", "--command", script), range(2)))
    assert set(Record.objects.values_list("version", flat=True)) == {2}
    assert (batch.counts()["changed"], Batch.objects.get().status) == (COUNT, "done")
