"""A large file gives the same rows and findings whether or not a second process helps."""

import io
import os
import sys

import pytest
from django.core.management import call_command
from django.db import transaction

from catalog.imports import assistant, files
from catalog.imports.running import run_import
from catalog.models import (
    ImportBatch,
    ImportStatus,
    Link,
    MatchKey,
    Record,
    SearchEntry,
    SearchKeys,
    Variant,
    ZoneDefinition,
)
from catalog.records import checking, deriving, rows
from tests.exchange.files import written
from tests.imports.test_batches import numbered
from tests.marc.test_headings import GENERAL_REFERENCE, PERSON
from tests.sample_records import authority
from tests.stored import HEADING, LINK, NUMBER, store_authority

pytestmark = pytest.mark.usefixtures("tables")

MARCS = [
    *(numbered(rank, LINK, "022 ## $a 0395-2037", f"753 15 $a Variante {rank}") for rank in (*range(7), 3)),
    authority(NUMBER, HEADING),
    numbered(9, "245 1# $a Вестник"),
]


@pytest.fixture
def assisted(monkeypatch):
    """Every file is large, and waits for the assistant. The list holds what this process has derived itself."""
    own, enter = [], assistant.Assistant.__enter__

    def enter_and_wait(self):
        enter(self)._started.result()
        return self

    monkeypatch.setattr(assistant, "LARGE_BYTES", 0)
    monkeypatch.setattr(assistant.Assistant, "__enter__", enter_and_wait)
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    monkeypatch.setattr(rows, "derive", lambda marc, formats: own.append(marc) or deriving.derive(marc, formats))
    return own


def rows_stored(on_notes=None):
    data = written(MARCS, "iso2709")
    with transaction.atomic(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(files, "CHUNK_RECORDS", 3)
        batch = ImportBatch.objects.create(size=len(data), status=ImportStatus.RUNNING)
        run_import(batch, files.RecordFile(io.BytesIO(data), len(data)), on_notes)
        found = [list(Record.objects.order_by("pk").values_list("document", "error_count", *deriving.COLUMNS))]
        for model in (Link, MatchKey, SearchEntry, SearchKeys, Variant):
            columns = [each.name for each in model._meta.fields if each.name not in ("id", "record")]
            found.append(sorted(model.objects.values_list("record__identifier", *columns)))
        transaction.set_rollback(True)
    assert all(found)
    return found


@pytest.fixture
def expected():
    return rows_stored()


def test_the_assistant_derives_what_the_import_would(expected, assisted):
    assert rows_stored() == expected
    assert assisted == []


@pytest.mark.parametrize(
    ("heading", "options", "errors"),
    [(HEADING, {}, 0), (HEADING, {"guide": GENERAL_REFERENCE}, 1), ("100 ## $a Buda", {"guide": PERSON}, 1)],
)
def test_an_error_that_only_the_catalogue_reveals_is_counted(assisted, heading, options, errors):
    store_authority(heading, **options)
    data = written([numbered(1, LINK), numbered(2, "753 15 $a Un $a Deux")], "iso2709")
    batch = ImportBatch.objects.create(size=len(data), status=ImportStatus.RUNNING)
    assisted.clear()
    run_import(batch, files.RecordFile(io.BytesIO(data), len(data)))
    assert dict(Record.objects.filter(is_authority=False).values_list("identifier", "error_count")) == {
        "X1": errors,
        "X2": 1,
    }
    assert (batch.faulty_count, assisted) == (1 + errors, [])


@pytest.mark.parametrize("program", ["pass", "print('Bonjour')"])
def test_an_import_does_without_an_assistant_that_does_not_start(expected, assisted, monkeypatch, program):
    monkeypatch.setattr(assistant, "_COMMAND", [sys.executable, "-c", program])
    assert rows_stored() == expected
    assert len(assisted) == 9


def test_an_import_goes_on_when_its_assistant_is_killed(expected, assisted, monkeypatch):
    started, popen = [], assistant.subprocess.Popen
    monkeypatch.setattr(assistant.subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[0])
    assert rows_stored(lambda _notes: started[0].kill()) == expected
    assert 0 < len(assisted) < 9


def test_what_was_derived_under_older_tables_is_not_stored(assisted):
    def stop_indexing_variants(_notes):
        table = ZoneDefinition.objects.get(format="intermarc", tag="753")
        table.indexed_as = "note"
        table.save()

    entries = dict(rows_stored(stop_indexing_variants)[3])
    assert "_t_variante" in entries["X2"]
    assert "_n_variante" in entries["X3"]


def test_validation_finds_the_same_with_the_assistant(assisted, monkeypatch, tmp_path, capfd):
    def output():
        with pytest.raises(SystemExit):
            call_command("validate_records", str(path), "--json")
        return capfd.readouterr()

    store_authority()
    path = tmp_path / "notices.mrc"
    path.write_bytes(written([*MARCS, numbered(10, f"730 ## $3 {NUMBER} $a Autre", "753 99 $z X")], "iso2709"))
    monkeypatch.setattr(files, "CHUNK_RECORDS", 3)
    with monkeypatch.context() as patch:
        patch.setattr(checking, "validate", None)
        with_assistant = output()
    monkeypatch.setattr(assistant, "_COMMAND", [sys.executable, "-c", "pass"])
    assert output() == with_assistant
    assert "headingDiffers" in with_assistant.out
