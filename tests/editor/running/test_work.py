"""Background work, on the real queue and worker, through crashes, outages and failures."""

import os
import signal
import subprocess
from contextlib import contextmanager
from datetime import timedelta

import lxml.html
import psycopg
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from catalog import exchange
from catalog.imports import staging
from catalog.models import ImportBatch, ImportPiece, ImportStatus, OnMatch, Propagation, Record
from catalog.records import propagation
from catalog.search import Criteria, matching_records
from catalog.tasks import tables as table_tasks
from catalog.work import attempts
from catalog.work.queue import schedule
from catalog.work.reporting import report_progress, reporting_to
from editor.running import locks, worker
from tests import postgresql
from tests.editor.running import long_work
from tests.installation import Installation, wait_until
from tests.sample_records import zone
from tests.stored import NEW_HEADING, NEW_LINK, edit, fresh, serial, store, store_authority, store_linked

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("tables", "no_worker")]


class Death(BaseException):
    """Stands for the end of the process: nothing catches it."""


def raising(error):
    def fail(*arguments):
        raise error

    return fail


def calling(function):
    return "shell", "--no-imports", "--command", f"import {function.__module__} as module; module.{function.__name__}()"


@contextmanager
def freezing_worker(installation):
    with installation.start(*calling(long_work.work_and_freeze), stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for_freeze(process):
    wait_until(lambda: os.waitid(os.P_PID, process.pid, os.WSTOPPED | os.WNOHANG))


def upload(user):
    content = b"".join(exchange.write([serial()], "iso2709", print))
    return staging.stage(SimpleUploadedFile("petit.mrc", content), user)


def lines_of(response):
    rows = lxml.html.fromstring(response.text).xpath("//tr[.//*[@data-state]]")
    return [(row.xpath(".//@data-state")[0], " ".join(row.text_content().split())) for row in rows]


def test_each_kind_of_job_survives_a_kill_in_its_middle(tmp_path):
    long_work.queue_jobs()
    for _job in range(long_work.JOBS):
        with freezing_worker(Installation.on_test_database(tmp_path)) as process:
            wait_for_freeze(process)
        assert process.returncode == -signal.SIGKILL
        wait_until(lambda: all(map(worker.is_abandoned, DBTaskResult.objects.running())))
    worker.work(until_idle=True)
    long_work.assert_each_job_was_done_once()


@pytest.mark.skipif(connection.vendor != "postgresql" or not postgresql.PROGRAMS, reason="needs PostgreSQL's programs")
def test_one_worker_finishes_each_kind_of_job_through_restarts_of_the_database(tmp_path):
    def all_is_done():
        with psycopg.connect(cluster.url) as database:
            statuses = database.execute(f"SELECT DISTINCT status FROM {DBTaskResult._meta.db_table}")
            return statuses.fetchall() == [("SUCCESSFUL",)]

    with postgresql.own_cluster() as cluster:
        installation = Installation(tmp_path, DATABASE_URL=cluster.url)
        installation.run("init")
        installation.run(*calling(long_work.queue_jobs))
        with freezing_worker(installation) as process:
            for job in range(long_work.JOBS):
                wait_for_freeze(process)
                cluster.crash()
                # The worker wakes to a database that is gone, or to one that is already back.
                steps = [lambda: process.send_signal(signal.SIGCONT), cluster.start]
                for step in reversed(steps) if job == 1 else steps:
                    step()
            wait_until(all_is_done)
        installation.run(*calling(long_work.assert_each_job_was_done_once))


@pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite can be given a size limit")
def test_a_job_that_fills_the_disk_says_so_and_is_finished_once_there_is_room(client, administrator):
    long_work.queue_import()
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
        (pages,) = cursor.execute("PRAGMA page_count").fetchone()
        cursor.execute(f"PRAGMA max_page_count = {pages + 20}")  # lasts as long as the connection
    attempts.attempt(attempts.claim_next("worker-1"))
    connection.close()
    client.force_login(administrator)
    ((state, text),) = lines_of(client.get("/admin/work/"))
    assert state == "retrying" and "lot.mrc" in text and "Le disque du serveur était plein." in text
    worker.work(until_idle=True)
    long_work.assert_imported_once()


def test_a_job_that_keeps_failing_waits_for_the_administrator(client, administrator, monkeypatch):
    stored = store(serial())
    Record.objects.update(error_count=1)
    schedule("tables.follow_tables", "intermarc", [])
    client.force_login(administrator)
    with monkeypatch.context() as patch:
        patch.setattr(table_tasks, "recount_errors", raising(ValueError("a\0b\ud800")))
        for delay in attempts.RETRY_DELAYS:
            worker.work(until_idle=True)
            task = DBTaskResult.objects.get()
            assert task.status == "READY" and timezone.now() < task.run_after <= timezone.now() + delay
        worker.work(until_idle=True)
    DBTaskResult.objects.update(finished_at=timezone.now() - 2 * worker.RESULTS_KEPT)
    worker.work(until_idle=True)

    assert "1 travail en arrière-plan a échoué" in client.get("/admin/").text
    ((state, text),) = lines_of(client.get("/admin/work/"))
    assert state == "failed" and "après 6 essais" in text and "ValueError: a\\0b\\ud800" in text
    page = client.post("/admin/work/retry/", {"task": task.pk}, follow=True)
    assert "1 travail relancé." in page.text and [state for state, _text in lines_of(page)] == ["waiting"]
    worker.work(until_idle=True)
    assert fresh(stored).error_count == 0
    assert lines_of(client.get("/admin/work/")) == [] and "arrière-plan a échoué" not in client.get("/admin/").text


def test_the_page_tells_a_running_job_from_one_that_has_lost_its_worker(client, administrator):
    client.force_login(administrator)
    schedule("tables.follow_tables", "intermarc", None)
    schedule("tables.follow_tables", "marc21", None)
    DBTaskResult.objects.update(enqueued_at=timezone.now() - timedelta(minutes=5))
    with locks.held("worker-1", wait=True), reporting_to(attempts.claim_next("worker-1")):
        report_progress(1, 4)
        page = client.get("/admin/work/")
        assert [state for state, _text in lines_of(page)] == ["running", "waiting"]
        assert "25 %" in lines_of(page)[0][1] and "aucun n’est en cours" not in page.text
        assert client.get("/admin/work/", {"shown": page.context["digest"]}).status_code == 204
        assert attempts.retry(DBTaskResult.objects.running()) == 0
    page = client.get("/admin/work/", {"shown": page.context["digest"]})
    assert [state for state, _text in lines_of(page)] == ["interrupted", "waiting"]
    assert "aucun n’est en cours" in page.text


def test_a_task_that_no_longer_exists_fails_in_sight_and_holds_up_no_other(client, administrator):
    schedule("tables.gone")
    schedule("tables.follow_tables", "intermarc", None)
    worker.work(until_idle=True)
    client.force_login(administrator)
    assert [state for state, _text in lines_of(client.get("/admin/work/"))] == ["retrying"]
    assert DBTaskResult.objects.successful().count() == 1


def test_a_small_import_whose_request_dies_is_finished_by_the_worker(cataloguer, monkeypatch):
    batch = upload(cataloguer)
    assert not DBTaskResult.objects.exists()
    with monkeypatch.context() as patch, pytest.raises(Death):
        patch.setattr(staging, "work_on", raising(Death))
        staging.start(batch, OnMatch.ADD)
    worker.work(until_idle=True)
    assert (ImportBatch.objects.get().status, Record.objects.count()) == (ImportStatus.DONE, 1)


def test_an_upload_cut_short_does_not_stay_at_work(cataloguer, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(Death):
        patch.setattr(staging, "keep_upload", raising(Death))
        upload(cataloguer)
    worker.work(until_idle=True)
    assert "Envoyez-le de nouveau" in ImportBatch.objects.get(status=ImportStatus.UNREADABLE).problem


def test_a_propagation_left_without_a_task_is_given_one():
    publisher, (linked,) = store_authority(), store_linked(1)
    with pytest.MonkeyPatch.context() as patch, pytest.raises(Death):
        patch.setattr(propagation, "run", raising(Death))
        edit(publisher, NEW_HEADING)
    worker.work(until_idle=True)
    assert fresh(linked).marc.first("730") == zone(NEW_LINK)
    assert DBTaskResult.objects.successful().exists() and not Propagation.objects.exists()


def test_the_worker_drops_an_upload_left_unconfirmed_for_seven_days(cataloguer):
    recent, old, confirmed = (upload(cataloguer) for _ in range(3))
    staging.start(confirmed, OnMatch.ADD)
    ImportBatch.objects.update(touched_at=timezone.now() - timedelta(days=7, minutes=1))
    ImportBatch.objects.filter(pk=recent.pk).update(touched_at=timezone.now() - timedelta(days=6))
    worker.work(until_idle=True)
    assert set(ImportBatch.objects.all()) == {recent, confirmed}
    assert not ImportPiece.objects.filter(batch_id=old.pk).exists()


def test_rebuild_index_counts_errors_again():
    sound, faulty = store(serial()), store(serial("753 ## $b Fautive"), imported=True)
    Record.objects.filter(pk=sound.pk).update(error_count=1)
    Record.objects.filter(pk=faulty.pk).update(error_count=0)
    call_command("rebuild_index")
    assert (fresh(sound).error_count, fresh(faulty).error_count) == (0, faulty.error_count)
    assert list(matching_records(Criteria(has_errors=True))) == [faulty]
