"""Deletion stubs, whole records marked deleted, and a 001 that is padded."""

import pytest
from django.core.files.base import ContentFile

from catalog.imports import files, staging
from catalog.imports.preview import Preview
from catalog.marc.record import MARC21
from catalog.models import NoteKind, Record
from catalog.records.bin import unbin_record
from catalog.records.saving import SaveRefused, create_record
from tests.exchange.files import written
from tests.sample_records import authority, record
from tests.stored import HEADING, LINK, NUMBER, serial

pytestmark = pytest.mark.usefixtures("tables")


def book(identifier, title="Atlas", status="n"):
    lines = [f"245 00 $a {title}"] if title else ["035 ## $a (X)1"]
    marc = record("001 x", *lines, guide=f"00000{status}am a2200000 i 4500", family=MARC21)
    return marc._replace(zones=(marc.zones[0]._replace(value=identifier), *marc.zones[1:]))


def stub(identifier):
    return book(identifier, title="", status="d")


def live():
    return list(Record.objects.live().order_by("pk").values_list("identifier", "title"))


def notes(batch, kind):
    return list(batch.notes.filter(kind=kind).order_by("pk").values_list("title", "message"))


@pytest.fixture
def imported(cataloguer):
    def run(marcs, on_match="replace", on_delete="skip"):
        batch = staging.stage(ContentFile(written(marcs, "iso2709"), name="notices"), cataloguer)
        assert staging.start(batch, on_match, on_delete)
        batch.refresh_from_db()
        return batch

    return run


def as_previewed(batch):
    foreseen = Preview(**batch.preview).outcome(batch.on_match, batch.on_delete)
    return foreseen == {name: getattr(batch, name) for name in foreseen}


@pytest.mark.parametrize("on_match", ["skip", "replace", "add"])
def test_a_stub_is_reported_and_changes_nothing(imported, on_match):
    imported([book("A")])
    batch = imported([stub("A"), stub("B")], on_match)
    assert (live(), Record.objects.get().version, batch.skipped_count) == ([("A", "Atlas")], 1, 2)
    (title, kept), (_title, absent) = notes(batch, NoteKind.DELETION)
    assert (title, "reste au catalogue" in kept, "n’a pas cette notice" in absent) == ("Atlas", True, True)
    assert as_previewed(batch)


@pytest.mark.parametrize("on_match", ["skip", "replace", "add"])
def test_on_request_it_bins_its_match_whole_and_undoing_brings_it_back(imported, on_match):
    imported([book("A "), book("B")])
    batch = imported([stub("A"), stub("A"), book("C")], on_match, "bin")
    assert live() == [("B", "Atlas"), ("C", "Atlas")]
    assert Record.objects.binned().get().marc.zones == book("A ").zones
    assert (batch.binned_count, batch.skipped_count, len(notes(batch, NoteKind.BINNED))) == (1, 1, 1)
    assert as_previewed(batch)
    staging.undo(batch, batch.author)
    batch.refresh_from_db()
    assert (live(), batch.undone_count, batch.kept_count) == ([("A", "Atlas"), ("B", "Atlas")], 2, 0)


def test_undoing_leaves_a_record_that_came_back_or_whose_001_is_taken(imported):
    imported([book("A"), book("B")])
    batch = imported([stub("A"), stub("B")], on_delete="bin")
    unbin_record(Record.objects.get(identifier="A"), author=None)
    imported([book("B", "Autre")])
    staging.undo(batch, batch.author)
    assert live() == [("A", "Atlas"), ("B", "Autre")]
    assert ["déjà celui" in message for _title, message in notes(batch, NoteKind.KEPT)] == [True]


@pytest.mark.parametrize("chunk", [1, 200])
@pytest.mark.parametrize("order", [1, -1])
def test_a_file_that_deletes_and_sends_a_record_leaves_it_live(imported, monkeypatch, order, chunk):
    monkeypatch.setattr(files, "CHUNK_RECORDS", chunk)
    imported([book("A")])
    batch = imported([stub("A"), book("A", "Atlas revu")][::order], on_delete="bin")
    assert live() == [("A", "Atlas revu")]
    staging.undo(batch, batch.author)
    assert live() == [("A", "Atlas")]


def test_an_authority_in_use_is_not_binned(imported):
    imported([authority(NUMBER, HEADING), serial(LINK)])
    empty = authority(NUMBER)
    batch = imported([empty._replace(guide=f"{empty.guide[:5]}d{empty.guide[6:]}")], on_delete="bin")
    assert not Record.objects.binned().exists()
    assert "l’utilise" in notes(batch, NoteKind.DELETION)[0][1]


def test_a_whole_record_marked_deleted_is_stored_with_a_warning(imported):
    batch = imported([book("A", status="d")], on_delete="bin")
    assert live() == [("A", "Atlas")]
    assert "supprimée à sa source" in notes(batch, NoteKind.WARNING)[0][1]


@pytest.mark.parametrize(("first", "second"), [("n 42 ", "n 42"), ("n 42", "  n 42 ")])
def test_blanks_around_a_001_make_no_duplicate_and_are_kept(imported, first, second):
    assert imported([book(first), book(second)]).skipped_count == 1
    assert Record.objects.get().marc.identifier == first
    assert imported([book(second, "Atlas revu")]).replaced_count == 1
    assert Record.objects.get().marc.identifier == second
    with pytest.raises(SaveRefused, match="déjà celui"):
        create_record(book(first), author=None)
