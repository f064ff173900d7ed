"""Imports in processes of their own: killed, doubled, and run while cataloguers work."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from catalog.imports import staging
from catalog.models import ImportBatch, ImportStatus, Record, Revision, SearchEntry
from catalog.search import Criteria, matching_records
from editor.accounts.models import ApiToken
from tests.background import run_queued_work
from tests.exchange.files import serial as numbered
from tests.exchange.files import written
from tests.installation import Installation, Visitor, wait_until
from tests.sample_records import record
from tests.stored import fresh, serial, store

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("tables")]

COUNT = 4_000
CATALOGUERS = 20


@pytest.fixture(scope="module")
def content():
    """Every tenth record has no 001, so that matching alone cannot make a second run safe."""
    marcs = (numbered(rank) if rank % 10 else record(f"245 1# $a Été {rank}") for rank in range(COUNT))
    return written(marcs, "iso2709")


@pytest.fixture
def installation(tmp_path, content):
    (tmp_path / "notices.mrc").write_bytes(content)
    return Installation.on_test_database(tmp_path)


def assert_cut_short_and_whole(records):
    stored = Record.objects.count()
    assert records < stored < records + COUNT
    assert stored == Revision.objects.count() == SearchEntry.objects.count()
    assert stored == sum(ImportBatch.objects.values_list("created_count", flat=True))


def test_a_killed_command_is_finished_by_running_it_again(installation, content):
    first = written([numbered("-first")], "iso2709")
    (installation.folder / "first.mrc").write_bytes(first)
    command = ["import_records", "first.mrc", "notices.mrc", "--on-match", "add"]
    installation.run_until_killed(*command)
    assert_cut_short_and_whole(1)
    assert "Reprise" in installation.run(*command)
    installation.run("export_records", "--output", "back.mrc")
    assert (installation.folder / "back.mrc").read_bytes() == first + content
    assert matching_records(Criteria("ete")).count() == COUNT + 1


def test_the_next_worker_finishes_the_import_of_a_killed_one(installation, content, cataloguer, no_worker):
    batch = staging.stage(ContentFile(content, name="notices.mrc"), cataloguer)
    run_queued_work()
    staging.start(batch, "add")
    installation.run_until_killed("worker")
    assert_cut_short_and_whole(0)
    with installation.start("worker", stdout=subprocess.DEVNULL) as worker:
        try:
            wait_until(ImportBatch.objects.filter(status=ImportStatus.DONE, created_count=COUNT).exists)
        finally:
            worker.kill()
    assert written((each.marc for each in Record.objects.order_by("pk")), "iso2709") == content


def test_two_imports_at_once_create_each_001_once(installation):
    marcs = [numbered(rank) for rank in range(2_000)]
    names = {"iso2709": "a.mrc", "json": "b.json"}
    for syntax, name in names.items():
        (installation.folder / name).write_bytes(written(marcs, syntax))
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda name: installation.run("import_records", name), names.values()))
    assert Record.objects.count() == len(marcs)


def test_20_cataloguers_save_during_an_import(installation, content, make_user):
    """Each adds a zone to a record of their own, then to one that they all share, again if they were overtaken."""
    tokens = [ApiToken.issue(make_user(f"user{rank}"), "test") for rank in range(CATALOGUERS)]
    own, shared = [store(serial()) for _token in tokens], store(serial())
    (installation.folder / "notices.mrc").write_bytes(content * 3)
    together = Barrier(CATALOGUERS)

    def add_zone(url, rank):
        headers = {"Authorization": f"Bearer {tokens[rank]}", "Content-Type": "application/json"}
        while True:
            status, text = Visitor().get(url, headers=headers)
            assert status == 200, text
            current = json.loads(text)
            current["record"]["fields"].append({"753": {"ind1": "1", "ind2": "5", "subfields": [{"a": f"T{rank}"}]}})
            body = json.dumps({"record": current["record"]}).encode()
            condition = {"If-Match": f'"{current["version"]}"'}
            status, text = Visitor().get(url, data=body, method="PUT", headers=headers | condition)
            if status != 412:
                return status

    def catalogue(rank):
        together.wait()
        return [add_zone(f"{server.url}/api/records/{each.pk}/", rank) for each in (own[rank], shared)]

    with (
        installation.serving("--no-worker") as server,
        installation.start("import_records", "notices.mrc", "--on-match", "add", stderr=subprocess.DEVNULL) as importer,
        ThreadPoolExecutor(CATALOGUERS) as pool,
    ):
        wait_until(ImportBatch.objects.filter(read_count__gt=0).exists)
        started = timezone.now()
        assert list(pool.map(catalogue, range(CATALOGUERS))) == [[200, 200]] * CATALOGUERS
    assert importer.returncode == 0
    batch = ImportBatch.objects.get()
    assert (batch.created_count, batch.touched_at > started) == (3 * COUNT, True)
    assert [fresh(each).marc.first("753").first("a") for each in own] == [f"T{rank}" for rank in range(CATALOGUERS)]
    assert sorted(zone.first("a") for zone in fresh(shared).marc.tagged("753")) == sorted(
        f"T{rank}" for rank in range(CATALOGUERS)
    )
