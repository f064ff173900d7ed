from datetime import UTC, datetime

import pytest

from catalog.conversion import TARGETS
from catalog.models import Record
from catalog.records.bin import bin_record, unbin_record
from tests.exchange.files import serial
from tests.management.test_export_records import identifiers, store
from tests.stored import edit

LONG_AGO = datetime(2020, 5, 1, 22, 30, tzinfo=UTC)


def binned(record):
    return bin_record(record, author=None, base_version=record.version)


def test_since_gives_what_was_created_or_changed_and_counts_what_was_deleted(run):
    _kept, edited, deleted, long_deleted = store(*map(serial, range(1, 5)))
    binned(long_deleted)
    Record.objects.update(updated_at=LONG_AGO)
    Record.objects.binned().update(deleted_at=LONG_AGO)
    edit(edited, "245 1# $a Corrigée")
    binned(deleted)
    store(serial(5))
    result = run("export_records", "--since", "2020-05-03")
    assert identifiers(result) == ["FRBNF2", "FRBNF5"] and "1 notice du catalogue a été supprimée" in result.messages
    assert identifiers(run("export_records", "--since", "2020-05-03", "--query", "corrigee")) == ["FRBNF2"]
    assert identifiers(run("export_records", "--since", "2020-05-03", "--deletions")) == ["FRBNF3"]
    assert len(identifiers(run("export_records", "--since", "2020-05-02"))) == 3  # past midnight in Paris
    assert len(identifiers(run("export_records", "--since", "2020-05-02T00:00Z"))) == 2


@pytest.mark.parametrize("arguments", [["--since", "hier"], ["--since", ""], ["--deletions", "--query", "revue"]])
def test_a_bad_option_is_named_and_nothing_is_written(run, arguments):
    store(serial(1))
    result = run("export_records", *arguments)
    assert (result.status, result.output) == (2, b"") and arguments[0] in result.messages


def test_the_stubs_bin_their_records_in_another_catalogue_and_never_name_a_live_one(run, file_of):
    deleted, duplicate, _live = store(serial(1), serial(2), serial(2))
    binned(deleted)
    binned(duplicate)
    stubs = run("export_records", "--deletions").output
    unbin_record(deleted, author=None)
    run("import_records", file_of(stubs), "--on-delete", "bin")
    assert list(Record.objects.live().values_list("identifier", flat=True)) == ["FRBNF2"]


@pytest.mark.parametrize("target", TARGETS)
def test_a_converted_stub_has_the_leader_of_its_target(run, target):
    (stored,) = store(serial(1))
    whole = run("export_records", "--convert", target).output
    binned(stored)
    stub = run("export_records", "--convert", target, "--deletions").output
    assert (stub[5:12], stub[17:24]) == (b"d" + whole[6:12], whole[17:24])
    assert stub[24:] == b"001000700000\x1eFRBNF1\x1e\x1d"
