"""A large batch gives the same rows whether or not a second process helps."""

import os
import sys

import pytest

from catalog.batches import foresight, running
from catalog.batches.operations import AddZone, Replace
from catalog.models import Link, Record, SearchEntry, ZoneDefinition
from catalog.records import many
from catalog.records.deriving import derive
from catalog.records.saving import create_records
from catalog.support import second_process
from tests.marc.test_headings import GENERAL_REFERENCE
from tests.second_process import program_after
from tests.stored import HEADING, LINK, edit, serial, store_authority

pytestmark = pytest.mark.django_db(transaction=True)

RENAMING = [Replace("245", "a", "Revue", "Gazette")]
TITLES = [f"Gazette {rank}" for rank in range(12)]


def running_first(changes=""):
    return program_after(f"from catalog.batches import foresight as f; f.CHUNK_SIZE = 2\n{changes}")


@pytest.fixture
def assisted(monkeypatch):
    """Every batch is large, and has chunks of two records. The list holds the titles that this process derived."""
    own = []

    def derive_and_tell(marc, formats):
        own.append(marc.first("245").first("a"))
        return derive(marc, formats)

    monkeypatch.setattr(second_process, "_COMMAND", running_first())
    monkeypatch.setattr(foresight, "LARGE_RECORDS", 0)
    monkeypatch.setattr(foresight, "OWN_RECORDS", 3)
    monkeypatch.setattr(foresight, "CHUNK_SIZE", 2)
    monkeypatch.setattr(running, "CHUNK_SIZE", 2)
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    monkeypatch.setattr(many, "derive", derive_and_tell)
    return own


def rows_after(operations, on_progress=None):
    """Run a batch on twelve new records, of which one had an error already, and return what is stored."""
    Record.objects.filter(is_authority=False).delete()
    marcs = [serial(f"753 1{'X' if rank == 7 else '5'} $a Variante", title=f"Revue {rank}") for rank in range(12)]
    versions = [(each.record.pk, 1) for each in create_records(marcs, author=None)]
    batch = running.create_batch(versions, operations, selection="", fingerprint="", author=None)
    running.work_on(batch.pk, on_progress)
    return {
        "records": list(Record.objects.order_by("pk").values_list("title", "document", "version", "error_count")),
        "links": sorted(Link.objects.values_list("record__title", "number", "kind")),
        "terms": dict(SearchEntry.objects.values_list("record__title", "terms")),
        "items": list(batch.items.order_by("record_id").values_list("state", "reason")),
    }


def rows_unassisted(operations, monkeypatch, assisted):
    with monkeypatch.context() as patch:
        patch.setattr(foresight, "LARGE_RECORDS", 99)
        expected = rows_after(operations)
    assert len(assisted) == 12
    assisted.clear()
    return expected


@pytest.mark.parametrize("may_fork", [False, True])
@pytest.mark.parametrize("is_alone", [False, True])
def test_the_second_process_derives_what_the_batch_would(assisted, monkeypatch, may_fork, is_alone):
    store_authority()
    operations = [*RENAMING, AddZone(LINK)]
    expected = rows_unassisted(operations, monkeypatch, assisted)
    monkeypatch.setattr(second_process, "may_fork", may_fork)
    monkeypatch.setattr(running.Pace, "is_alone", is_alone)
    assert rows_after(operations) == expected
    assert (assisted, expected["items"], len(expected["links"])) == (TITLES[:3], [("changed", "")] * 12, 12)


@pytest.mark.parametrize("line", ["753 15 $a Un $a Deux", LINK])
def test_a_record_that_would_gain_an_error_is_left_alone(assisted, monkeypatch, line):
    store_authority(HEADING, guide=GENERAL_REFERENCE)
    expected = rows_unassisted([AddZone(line)], monkeypatch, assisted)
    assert rows_after([AddZone(line)]) == expected
    assert [state for state, reason in expected["items"] if "gagnerait une erreur" in reason] == ["left"] * 12
    assert len(assisted) == 3


def test_a_record_edited_since_it_was_foreseen_is_left_alone(assisted, monkeypatch):
    def edit_the_fifth(batch):
        if batch.done == 2:
            edit(Record.objects.get(title="Revue 4"), "245 1# $a Revue corrigée")

    monkeypatch.setattr(running.Pace, "is_alone", False)
    found = rows_after(RENAMING, edit_the_fifth)
    assert [title for title, *_rest in found["records"]] == [*TITLES[:4], "Revue corrigée", *TITLES[5:]]
    assert found["items"][4] == ("left", "Elle a été modifiée depuis l’aperçu.")


def test_an_edit_of_the_tables_reaches_the_records_that_come_after_it(assisted, monkeypatch):
    def stop_indexing_variants(batch):
        if batch.done == 4:
            table = ZoneDefinition.objects.get(format="intermarc", tag="753")
            table.indexed_as = "note"
            table.save()

    monkeypatch.setattr(running.Pace, "is_alone", False)
    terms = rows_after(RENAMING, stop_indexing_variants)["terms"]
    assert all("_n_variante" in terms[title] for title in TITLES[4:])


def test_what_was_derived_from_other_content_is_not_stored(assisted, monkeypatch):
    expected = rows_unassisted(RENAMING, monkeypatch, assisted)
    other = (
        "from catalog.batches.operations import Replace; f.load_operations = lambda _: [Replace('245', 'a', 'R', 'B')]"
    )
    monkeypatch.setattr(second_process, "_COMMAND", running_first(other))
    assert (rows_after(RENAMING), assisted) == (expected, TITLES)


def test_a_batch_does_without_a_process_that_does_not_start(assisted, monkeypatch):
    expected = rows_unassisted(RENAMING, monkeypatch, assisted)
    monkeypatch.setattr(second_process, "_COMMAND", [sys.executable, "-c", "pass"])
    assert (rows_after(RENAMING), assisted) == (expected, TITLES)
