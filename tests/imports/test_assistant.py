"""A large file gives the same rows and findings whether or not a second process helps."""

import errno
import io
import os
import sys

import psutil
import pytest
from django.core.management import call_command
from django.db import transaction
from django.utils import translation

from catalog.imports import assistant, files, running
from catalog.imports.running import run_import
from catalog.marc.validation import validate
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
from catalog.records import checking
from catalog.records.columns import Columns
from catalog.records.deriving import derive
from catalog.support import second_process
from tests.exchange.files import written
from tests.imports.test_batches import numbered
from tests.marc.test_headings import GENERAL_REFERENCE, PERSON
from tests.sample_records import authority
from tests.second_process import program_after
from tests.stored import HEADING, LINK, NUMBER, store_authority

pytestmark = pytest.mark.django_db(transaction=True)

MARCS = [
    *(numbered(rank, LINK, "022 ## $a 0395-2037", f"753 15 $a Variante {rank}") for rank in (*range(7), 3)),
    authority(NUMBER, HEADING),
    numbered(9, "245 1# $a Вестник"),
]
FILE, FIRST = written(MARCS, "iso2709"), ["X0", "X1", "X2"]


def assistant_running(changes=""):
    """The usual program, with chunks of three records, all of which it works on."""
    own = "files.CHUNK_RECORDS = a.OWN_RECORDS = 3; a.CHUNKS_IN_HAND = 0"
    return program_after(f"from catalog.imports import assistant as a, files; {own}\n{changes}")


@pytest.fixture
def assisted(monkeypatch):
    """Every file is large. The list holds the 001 of what this process has derived itself."""
    own = []
    monkeypatch.setattr(assistant, "LARGE_BYTES", 0)
    monkeypatch.setattr(assistant, "OWN_RECORDS", 3)
    monkeypatch.setattr(second_process, "_COMMAND", assistant_running())
    monkeypatch.setattr(files, "CHUNK_RECORDS", 3)
    monkeypatch.setattr(running, "MOST_CHUNKS", 1)
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    monkeypatch.setattr(running, "derive", lambda marc, tables: own.append(marc.identifier) or derive(marc, tables))
    return own


def imported(data, on_notes=None, **state):
    batch = ImportBatch.objects.create(size=len(data), status=ImportStatus.RUNNING, **state)
    run_import(batch, files.RecordFile(io.BytesIO(data), len(data)), on_notes)
    return batch


def rows_stored(on_notes=None, data=FILE):
    """Import into an empty catalogue, and return all that is stored."""
    Record.objects.all().delete()
    batch = imported(data, on_notes)
    found = [list(Record.objects.order_by("pk").values_list("document", "error_count", *Columns.__struct_fields__))]
    for model in (Link, MatchKey, SearchEntry, SearchKeys, Variant):
        columns = [each.name for each in model._meta.fields if each.name not in ("id", "record")]
        found.append(sorted(model.objects.values_list("record__identifier", *columns)))
    notes = list(batch.notes.order_by("pk").values_list("kind", "number", "identifier", "message"))
    found += [notes, (batch.read_count, batch.percent, batch.detected)]
    assert all(found)
    return found


@pytest.fixture
def expected():
    return rows_stored()


def test_the_assistant_derives_what_the_import_would(expected, assisted):
    assert rows_stored() == expected
    assert assisted == FIRST


@pytest.mark.parametrize("size", [1, 2, 4, 50])
def test_the_two_processes_need_not_cut_the_file_at_the_same_places(expected, assisted, monkeypatch, size):
    monkeypatch.setattr(second_process, "_COMMAND", assistant_running(f"files.CHUNK_RECORDS = {size}"))
    assert rows_stored() == expected
    assert assisted == FIRST


def test_an_assistant_that_is_not_ahead_only_reads(expected, assisted, monkeypatch):
    monkeypatch.setattr(second_process, "_COMMAND", assistant_running("a.CHUNKS_IN_HAND = 99"))
    assert rows_stored() == expected
    assert len(assisted) == 9


@pytest.mark.parametrize("language", ["fr", "en"])
def test_what_the_assistant_cannot_read_is_reported_in_the_users_language(assisted, monkeypatch, language):
    in_latin_1 = written([numbered(20, "245 1# $a L’été à Noël")], "iso2709").replace("é".encode(), b"\xe9 ")
    data = FILE + b"00026n0 m 22\x1e\x1d" + in_latin_1 + written([numbered(21)], "iso2709") + b"Fin du fichier"
    with translation.override(language):
        found = rows_stored(data=data)
        assert assisted == FIRST
        monkeypatch.setattr(assistant, "LARGE_BYTES", len(data) + 1)
        assert rows_stored(data=data) == found
    assert {("rejected", 11), ("warning", None)} <= {note[:2] for note in found[-2]}


@pytest.mark.parametrize(
    ("heading", "options", "errors"),
    [
        (HEADING, {}, 0),
        (HEADING, {"guide": GENERAL_REFERENCE}, 1),
        ("100 ## $a Buda", {"guide": PERSON}, 1),
        (HEADING, {"guide": "00000n0 aq2200000   45  "}, 1),
    ],
)
def test_an_error_that_only_the_catalogue_reveals_is_counted(assisted, heading, options, errors):
    store_authority(heading, **options)
    assisted.clear()
    late = [numbered(3, LINK), numbered(4, "753 15 $a Un $a Deux")]
    batch = imported(written([*map(numbered, range(3)), *late], "iso2709"))
    counts = dict(Record.objects.values_list("identifier", "error_count"))
    assert (counts["X3"], counts["X4"], batch.faulty_count, assisted) == (errors, 1, 1 + errors, FIRST)


@pytest.mark.parametrize("program", ["pass", "print('Bonjour')"])
def test_an_import_does_without_an_assistant_that_does_not_start(expected, assisted, monkeypatch, program):
    monkeypatch.setattr(second_process, "_COMMAND", [sys.executable, "-c", program])
    assert rows_stored() == expected
    assert len(assisted) == 9


def test_an_import_does_without_an_assistant_when_the_file_cannot_be_copied(expected, assisted, monkeypatch):
    def fill_the_disk(source, target):
        source.read(100)
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(files.shutil, "copyfileobj", fill_the_disk)
    assert rows_stored() == expected
    assert len(assisted) == 9


def test_an_import_goes_on_when_its_assistant_dies_in_the_middle_of_a_chunk(expected, assisted, monkeypatch):
    dying = """
import io, os, sys
class Pipe(io.BytesIO):
    def write(self, message):
        is_second = super().write(message) < self.tell()
        os.write(1, message[:-10] if is_second else message)
        if is_second:
            os._exit(9)
sys.stdout = io.TextIOWrapper(Pipe())"""
    monkeypatch.setattr(second_process, "_COMMAND", assistant_running(dying))
    assert rows_stored() == expected
    assert assisted[:4] == [*FIRST, "X6"]


def test_an_interrupted_import_goes_on_from_where_it_was(assisted):
    batch = imported(FILE, read_count=5)
    assert list(Record.objects.order_by("pk").values_list("identifier", flat=True))[:2] == ["X5", "X6"]
    assert (batch.created_count, batch.skipped_count, assisted) == (4, 1, [])


def test_what_was_derived_under_other_tables_is_not_stored(assisted, monkeypatch):
    stale = "formats = a.current_formats(); a.current_formats, a.compiled_version = lambda: formats, lambda: 'older'"
    monkeypatch.setattr(second_process, "_COMMAND", assistant_running(stale))
    rows_stored()
    assert len(assisted) == 9


def test_an_edit_of_the_tables_reaches_the_records_that_come_after_it(assisted):
    def stop_indexing_variants(_notes):
        table = ZoneDefinition.objects.get(format="intermarc", tag="753")
        table.indexed_as = "note"
        table.save()

    entries = dict(rows_stored(stop_indexing_variants)[3])
    assert "_t_variante" in entries["X2"]
    assert "_n_variante" in entries["X3"]


def test_there_is_no_assistant_inside_a_transaction(assisted):
    with transaction.atomic():
        rows_stored()
    assert len(assisted) == 9


def test_validation_finds_the_same_with_the_assistant(assisted, monkeypatch, tmp_path, capfd):
    def output():
        with pytest.raises(SystemExit):
            call_command("validate_records", str(path), "--json")
        return capfd.readouterr()

    store_authority()
    path = tmp_path / "notices.mrc"
    path.write_bytes(written([*MARCS, numbered(10, f"730 ## $3 {NUMBER} $a Autre", "753 99 $z X")], "iso2709"))
    own = []
    with monkeypatch.context() as patch:
        patch.setattr(
            checking, "validate", lambda marc, *a, **k: own.append(marc.identifier) or validate(marc, *a, **k)
        )
        with_assistant = output()
    monkeypatch.setattr(second_process, "_COMMAND", [sys.executable, "-c", "pass"])
    assert output() == with_assistant
    assert "headingDiffers" in with_assistant.out
    assert own == FIRST


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_a_command_forks_its_assistant_and_stores_the_same(expected, assisted, monkeypatch):
    monkeypatch.setattr(second_process, "may_fork", True)
    monkeypatch.setattr(second_process, "_COMMAND", None)
    monkeypatch.setattr(assistant, "CHUNKS_IN_HAND", 0)
    assert rows_stored() == expected
    assert assisted == FIRST
    assert not psutil.Process().children()


@pytest.mark.parametrize(("is_alone", "commits"), [(True, [6, 10]), (False, [3, 6, 9, 10])])
def test_chunks_share_a_transaction_only_when_nobody_else_writes(expected, monkeypatch, is_alone, commits):
    monkeypatch.setattr(files, "CHUNK_RECORDS", 3)
    monkeypatch.setattr(running, "MOST_CHUNKS", 2)
    monkeypatch.setattr(running.Pace, "is_alone", is_alone)
    seen = []
    assert rows_stored(lambda _notes: seen.append(ImportBatch.objects.latest("pk").read_count)) == expected
    assert seen[:-1] == commits


@pytest.mark.parametrize("options", [{"match_on": "issn"}, {"on_delete": "bin"}])
def test_chunks_stay_apart_where_their_ends_may_decide_a_match(monkeypatch, options):
    monkeypatch.setattr(files, "CHUNK_RECORDS", 3)
    monkeypatch.setattr(running.Pace, "is_alone", True)
    seen = []
    imported(FILE, lambda _notes: seen.append(ImportBatch.objects.get().read_count), **options)
    assert seen[:-1] == [3, 6, 9, 10]
