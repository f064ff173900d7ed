"""A batch from its upload to its undoing, without the pages."""

import csv
import io
from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from catalog.imports import files, running, staging, undoing, uploads
from catalog.imports.notes import report_csv
from catalog.imports.preview import Preview
from catalog.imports.turns import TurnLost, take_turn
from catalog.models import ImportBatch, ImportPiece, ImportStatus, NoteKind, Record
from catalog.records.bin import bin_record
from catalog.support.csv_reports import csv_line
from tests.exchange.files import written
from tests.sample_records import authority
from tests.stored import HEADING, LINK, NEW_HEADING, NUMBER, edit, serial, store

pytestmark = pytest.mark.usefixtures("tables")


def numbered(number, *lines, title="Revue"):
    marc = serial(*lines, title=f"{title} {number}")
    return marc._replace(zones=(marc.zones[0]._replace(tag="001", value=f"X{number}"), *marc.zones))


def live_titles():
    return list(Record.objects.live().order_by("pk").values_list("title", flat=True))


@pytest.fixture
def staged(cataloguer):
    def stage(marcs, syntax="iso2709"):
        batch = staging.stage(ContentFile(written(marcs, syntax), name="notices"), cataloguer)
        batch.refresh_from_db()
        return batch

    return stage


@pytest.fixture
def imported(staged):
    def run(marcs, on_match="skip", **options):
        batch = staged(marcs, **options)
        assert staging.start(batch, on_match)
        batch.refresh_from_db()
        return batch

    return run


def undone(batch):
    assert staging.undo(batch, batch.author)
    batch.refresh_from_db()
    assert batch.status == ImportStatus.UNDONE
    return batch.undone_count, list(batch.notes.filter(kind=NoteKind.KEPT).values_list("title", flat=True))


def test_the_preview_counts_and_writes_nothing(imported, staged, monkeypatch):
    imported([numbered(1), numbered(2), numbered(3)])
    edit(Record.objects.get(identifier="X3"), "753 15 $a Travail local")
    monkeypatch.setattr(uploads, "PIECE_BYTES", 100)
    monkeypatch.setattr(files, "CHUNK_RECORDS", 2)
    marcs = [numbered(1), numbered(2, title="Autre"), numbered(3), numbered(4, "753 15 $d 1925"), numbered(1)]
    batch = staged([*marcs, authority(NUMBER, HEADING)], "marcxchange")
    preview = Preview(**batch.preview)
    assert (batch.status, batch.detected_text) == ("ready", "MarcXchange, INTERMARC, UTF-8")
    assert (preview.new, preview.same, preview.different, preview.edited_here, preview.repeated) == (2, 1, 2, 1, 1)
    assert (preview.total, preview.authorities, preview.faulty) == (6, 1, 1)
    assert preview.findings[0] == {"severity": "error", "code": "missingSubfield", "tag": "753", "records": 1}
    assert preview.samples[1]["title"] == "Autre 2"
    assert Record.objects.count() == 3


def test_a_second_click_starts_nothing_and_the_file_is_not_kept(imported):
    batch = imported([numbered(1)], "add")
    assert not any([staging.start(batch, "add"), staging.resume(batch), staging.stop(batch), staging.discard(batch)])
    assert (live_titles(), ImportPiece.objects.count()) == (["Revue 1"], 0)


def test_an_upload_left_unconfirmed_is_forgotten(staged, imported):
    done, _waiting = imported([numbered(1)]), staged([numbered(2)])
    ImportBatch.objects.update(touched_at=timezone.now() - timedelta(days=8))
    assert {staged([numbered(3)]), done} == set(ImportBatch.objects.all())


def test_an_upload_that_was_cut_short_is_not_read(staged, monkeypatch):
    monkeypatch.setattr(uploads, "PIECE_BYTES", 100)
    batch = staged([numbered(1), numbered(2)])
    batch.pieces.latest("number").delete()
    staging.read_again(batch, family="", encoding="")
    batch.refresh_from_db()
    assert (batch.status, "Envoyez-le de nouveau" in batch.problem) == ("unreadable", True)


def test_work_that_is_stopped_or_taken_over_does_nothing_twice(staged, monkeypatch):
    monkeypatch.setattr(running.Pace, "is_alone", False)
    monkeypatch.setattr(files, "CHUNK_RECORDS", 2)
    batch = staged([*map(numbered, range(5)), numbered(0)])
    take_turn(batch, [ImportStatus.READY], status=ImportStatus.RUNNING, started_at=timezone.now())
    seen_by_user = ImportBatch.objects.get(pk=batch.pk)
    with pytest.raises(TurnLost):
        running.run_import(batch, uploads.open_upload(batch), lambda _notes: staging.stop(seen_by_user))
    assert (seen_by_user.status, len(live_titles())) == ("stopped", 2)
    monkeypatch.setattr(files, "CHUNK_RECORDS", 3)
    assert staging.resume(seen_by_user)
    batch.refresh_from_db()
    assert live_titles() == [f"Revue {number}" for number in range(5)]
    assert (batch.status, batch.read_count, batch.created_count, batch.skipped_count) == ("done", 6, 5, 1)


def test_a_failure_shows_on_the_batch_which_can_resume(staged, monkeypatch):
    batch = staged([numbered(1)])
    with monkeypatch.context() as patch:
        patch.setattr(running.rows, "insert", lambda *_arguments, **_options: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            staging.start(batch, "skip")
    batch.refresh_from_db()
    assert (batch.is_stalled, batch.read_count) == (True, 0)
    assert staging.resume(batch)
    assert live_titles() == ["Revue 1"]


def test_undo_bins_restores_and_names_what_was_edited_since(imported, monkeypatch):
    monkeypatch.setattr(undoing, "CHUNK_SIZE", 2)
    imported([numbered(1), numbered(2), numbered(3)])
    before = Record.objects.get(identifier="X1").document
    batch = imported([numbered(number, title="Neuve") for number in range(1, 7)], "replace")
    for identifier in ("X2", "X5"):
        edit(Record.objects.get(identifier=identifier), "753 15 $a Travail local")
    for binned in Record.objects.filter(identifier__in=["X3", "X6"]):
        bin_record(binned, author=None, base_version=binned.version)
    assert undone(batch) == (2, ["Neuve 2", "Neuve 3", "Neuve 5"])
    assert live_titles() == ["Revue 1", "Neuve 2", "Neuve 5"]
    assert Record.objects.get(identifier="X1").document == before
    assert not staging.undo(batch, batch.author)

    take_turn(batch, [ImportStatus.UNDONE], status=ImportStatus.UNDOING)  # as after a crash just before the end
    assert staging.resume(batch)
    batch.refresh_from_db()
    assert (batch.undone_count, batch.kept_count) == (2, 3)


def test_imports_can_be_undone_one_after_the_other(imported):
    first, second = imported([numbered(1)]), imported([numbered(1, title="Neuve")], "replace")
    assert (undone(second), undone(first), live_titles()) == ((1, []), (1, []), [])


def test_undo_keeps_only_an_authority_that_was_linked_since(imported):
    store(serial(LINK, title="Attend"))
    assert undone(imported([authority(NUMBER, HEADING), numbered(1, LINK)])) == (2, [])
    batch = imported([authority(NUMBER, HEADING)])
    store(serial(LINK, title="Liée depuis"))
    assert undone(batch) == (0, ["Buda musique"])


def test_undo_keeps_a_record_that_was_linked_since(imported):
    batch = imported([numbered(1), numbered(2, "787 2# $3 X3"), numbered(3)])
    store(serial("761 2# $3 X1", title="Supplément"))
    assert undone(batch) == (2, ["Revue 1"])


def test_replacing_an_authority_and_undoing_it_rewrite_no_linked_record(imported):
    imported([authority(NUMBER, HEADING), numbered(1, LINK)])
    assert undone(imported([authority(NUMBER, NEW_HEADING)], "replace")) == (1, [])
    assert (live_titles(), Record.objects.get(identifier="X1").version) == (["Buda musique", "Revue 1"], 1)


def test_the_report_holds_text_that_no_spreadsheet_runs(imported):
    batch = imported([numbered(1, "753 15 $d 1925", title='=CMD("a");\x00')], syntax="json")
    heading, row = csv.reader(io.StringIO(b"".join(report_csv(batch)).decode("utf-8-sig")), delimiter=";")
    assert len(heading) == len(row)
    assert row[:4] == ["1", "X1", '\'=CMD("a");\ufffd 1', "Importée avec des erreurs"]
    assert "[753 $a]" in row[4]


def test_cells_that_would_be_formulas():
    line = csv_line(["+1", " -1", "@a", "a,=b", "a=b", "\t=1", None, 3]).decode()
    assert line == '"\'+1";"\' -1";"\'@a";"a,\'=b";"a=b";"\ufffd=1";"";"3"\r\n'


def test_queries_do_not_grow_with_the_records_of_a_chunk(staged, imported):
    def queries_for(numbers):
        imported([numbered(number) for number in numbers[::2]])
        batch = staged([numbered(number, LINK, "753 15 $d 1925") for number in numbers])
        with CaptureQueriesContext(connection) as queries:
            staging.start(batch, "replace")
            staging.undo(batch, batch.author)
        return len(queries)

    assert queries_for(range(2)) == queries_for(range(10, 60))


def test_the_preview_lists_first_the_records_with_most_to_lose(staged, imported, monkeypatch):
    monkeypatch.setattr(files, "CHUNK_RECORDS", 2)
    monkeypatch.setattr("catalog.imports.preview._DIFFERING_LISTED", 3)
    imported([numbered(number) for number in range(1, 7)])
    edit(Record.objects.get(identifier="X5"), "300 ## $a Note locale")
    changed = [numbered(number, "300 ## $a Note") for number in (1, 2, 3)]
    preview = Preview(**staged([*changed, numbered(4, title="Roman"), numbered(5), numbered(6)]).preview)
    assert (preview.different, preview.edited_here, preview.retitled) == (5, 1, 1)
    assert [(row["stored_title"], row["title"], row["edited"]) for row in preview.differing] == [
        ("Revue 5", "Revue 5", True),
        ("Revue 4", "Roman 4", False),
        ("Revue 1", "Revue 1", False),
    ]


def test_the_report_names_each_local_edit_that_is_overwritten(imported):
    imported([numbered(1), numbered(2)])
    edit(Record.objects.get(identifier="X1"), "245 1# $a Titre corrigé")
    store(numbered(3))
    batch = imported([numbered(number, title="Roman") for number in (1, 2, 3, 4)], "replace")
    notes = batch.notes.filter(kind=NoteKind.OVERWROTE).order_by("pk")
    assert [(note.identifier, note.title) for note in notes] == [("X1", "Roman 1"), ("X3", "Roman 3")]
    line = b"".join(report_csv(batch)).decode().splitlines()[1]
    assert all(words in line for words in ("Travail local écrasé", "Titre corrigé", "version 2"))


def test_local_work_is_at_stake_only_while_the_record_holds_it(staged, imported, cataloguer):
    def at_stake():
        return staged([numbered(1, title="Autre")]).preview["edited_here"]

    imported([numbered(1)])
    assert at_stake() == 0
    edit(Record.objects.get(), "300 ## $a Note locale")
    first = imported([numbered(1)], "replace")
    assert at_stake() == 0
    second = imported([numbered(1, title="Roman")], "replace")
    assert not second.notes.filter(kind=NoteKind.OVERWROTE).exists()
    staging.undo(second, cataloguer)
    assert at_stake() == 0
    staging.undo(first, cataloguer)
    assert at_stake() == 1


def test_no_history_is_read_for_records_that_match_nothing(imported):
    with CaptureQueriesContext(connection) as queries:
        imported([numbered(1)], "replace")
    assert not [query for query in queries if 'FROM "catalog_revision"' in query["sql"]]
