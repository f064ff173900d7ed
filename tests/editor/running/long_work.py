"""One job of each kind, each of several transactions, and a real worker that freezes in the middle of each."""

import os
import signal
from dataclasses import replace

from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import transaction
from django.db.backends.signals import connection_created
from django.db.models import F
from django_tasks_db.models import DBTaskResult

from catalog import exchange
from catalog.definitions.registry import current_formats
from catalog.imports import running, staging
from catalog.imports.files import CHUNK_RECORDS
from catalog.imports.uploads import keep_upload
from catalog.models import ImportBatch, ImportStatus, OnMatch, Propagation, Record
from catalog.records.saving import create_records
from catalog.search import Criteria, matching_records
from catalog.table_edits.editing import apply_tables
from catalog.work import attempts
from tests.sample_records import zone
from tests.stored import NEW_HEADING, NEW_LINK, edit, serial, store_authority, store_linked
from tests.zone_tables import TYPES

JOBS = 3
LINKED, FLAGGED, IMPORTED = 150, 400, CHUNK_RECORDS + 50


def queue_import():
    marcs = (serial(f"300 ## $a {'x' * 1200}", title=f"Lot {number}") for number in range(IMPORTED))
    content = b"".join(exchange.write(marcs, "iso2709", print))
    batch = ImportBatch.objects.create(file_name="lot.mrc", size=len(content), status=ImportStatus.READY)
    keep_upload(batch, ContentFile(content))
    staging.start(batch, OnMatch.ADD)


def queue_jobs():
    table = current_formats()["intermarc"].zones["753"]
    apply_tables("intermarc", [replace(table, statuses=dict.fromkeys(TYPES, "I"))], None)
    publisher = store_authority()
    create_records([serial("753 ## $a Variante")] * FLAGGED, author=None)
    store_linked(LINKED)
    create_records([serial("753 ## $a Variante")] * FLAGGED, author=None)
    assert Record.objects.filter(error_count__gt=0).count() == 2 * FLAGGED
    apply_tables("intermarc", [table], None)
    edit(publisher, NEW_HEADING)
    queue_import()
    assert DBTaskResult.objects.ready().count() == JOBS


def assert_imported_once():
    assert ImportBatch.objects.values_list("status", "created_count").get() == (ImportStatus.DONE, IMPORTED)
    titles = Record.objects.filter(title__startswith="Lot ").order_by("pk").values_list("title", flat=True)
    assert list(titles) == [f"Lot {number}" for number in range(IMPORTED)]


def assert_each_job_was_done_once():
    tasks = DBTaskResult.objects.all()
    assert [(task.status, attempts.attempts_made(task)) for task in tasks] == [("SUCCESSFUL", 2)] * JOBS
    assert not Record.objects.filter(error_count__gt=0).exists()
    assert not matching_records(Criteria(has_errors=True)).exists()
    linked = Record.objects.filter(title__startswith="Revue ")
    assert [(each.marc.first("730"), each.version) for each in linked] == [(zone(NEW_LINK), 2)] * LINKED
    assert linked.filter(revisions__version=F("version")).count() == LINKED
    assert not Propagation.objects.exists()
    assert_imported_once()


def work_and_freeze():
    """Run the worker. At a job's first attempt, it stops itself inside the second transaction that writes records."""
    stage, attempt = "idle", attempts.attempt

    def watched_attempt(row):
        nonlocal stage
        stage = "first" if attempts.attempts_made(row) == 1 else "idle"
        attempt(row)

    def note_commit():
        nonlocal stage
        stage = "second" if stage == "first" else stage

    def freeze_in_time(execute, sql, *rest):
        nonlocal stage
        result = execute(sql, *rest)
        if sql.replace('"', "").startswith(("UPDATE catalog_record ", "INSERT INTO catalog_revision ")):
            if stage == "second":
                stage = "idle"
                os.kill(os.getpid(), signal.SIGSTOP)
            transaction.on_commit(note_commit)
        return result

    def watch(connection, **_):
        connection.execute_wrappers[:] = [freeze_in_time]

    attempts.attempt = watched_attempt
    running.MOST_CHUNKS = 1  # or an import that believes itself alone would take one transaction
    connection_created.connect(watch)
    call_command("worker")
