import pytest

from catalog.exchange import SYNTAXES
from catalog.exports.exporting import Export
from catalog.models import Record
from catalog.records.bin import bin_record
from catalog.records.saving import create_records
from tests.exchange.files import SERIALS, marc21, records_in, serial
from tests.sample_records import record
from tests.stored import store_authority


def store(*marcs):
    return [each.record for each in create_records(marcs, author=None)]


def identifiers(result):
    return [marc.identifier for marc in records_in(result.output)]


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_every_syntax_gives_the_live_records_in_order_of_creation(run, syntax):
    store_authority()
    *_kept, binned = store(*reversed(SERIALS), serial(9))
    bin_record(binned, author=None, base_version=1)
    result = run("export_records", "--as", syntax)
    *warnings, summary = result.messages.splitlines()
    assert (result.status, summary) == (0, "3 notices exportées.")
    assert ["--as marcxchange" in warning for warning in warnings] == [True] * (syntax == "marcxml")
    assert records_in(result.output) == SERIALS[::-1]


def test_query_and_authorities(run):
    store_authority()
    store(serial(1, title="Buda été"), serial(2, title="Autre"))
    assert identifiers(run("export_records", "--query", "ETE")) == ["FRBNF1"]
    assert identifiers(run("export_records", "--query", "buda", "--authorities")) == ["FRBNF123456780"]
    assert run("export_records", "--query", "absent")[:2] == (0, b"")
    (converted,) = records_in(run("export_records", "--authorities", "--convert", "marc21").output)
    assert converted.format_code == "marc21-authority"


def test_fault_17_a_zone_too_long_for_iso_2709_is_named(run):
    store(serial(1, "300 ## $a " + "é" * 5000))
    result = run("export_records")
    assert (result.status, result.output) == (1, b"")
    assert "FRBNF1" in result.messages
    assert "300" in result.messages
    assert identifiers(run("export_records", "--as", "marcxchange")) == ["FRBNF1"]


def test_fault_18_a_record_too_long_is_named_and_the_others_are_valid(run):
    store(serial(1), serial(2, *["300 ## $a " + "a" * 9000] * 12), serial(3))
    result = run("export_records")
    assert (result.status, identifiers(result)) == (1, ["FRBNF1", "FRBNF3"])
    assert "FRBNF2" in result.messages
    assert "1 notice manque" in result.messages


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize("character", "\x1f\x1e\x0b\x00")
def test_fault_13_every_export_parses(run, syntax, character):
    odd = serial(2, title=f"a{character}b")
    store(serial(1), odd)
    result = run("export_records", "--as", syntax)
    if result.status:
        assert (records_in(result.output), "FRBNF2" in result.messages) == ([serial(1)], True)
    else:
        assert records_in(result.output) == [serial(1), odd]


def test_conversion_lists_what_is_not_carried(run, tmp_path):
    store(serial(1, "999 ## $a =1+1"), marc21())
    result = run("export_records", "--convert", "marc21", "--report", tmp_path / "rapport.csv")
    assert result.status == 0
    assert [marc.family for marc in records_in(result.output)] == ["marc21"] * 2
    assert "1 × 999" in result.messages
    assert '"FRBNF1";"Société générale d\'été";"999";"1";"## $a =1+1"' in (tmp_path / "rapport.csv").read_text()


def test_a_failed_export_leaves_the_earlier_file(run, tmp_path, monkeypatch):
    store(*SERIALS)
    path = tmp_path / "export.mrc"
    assert run("export_records", "--output", path)[:2] == (0, b"")

    def fill_disk(*_arguments):
        yield b"start"
        raise OSError(28, "No space left on device")

    assert run("export_records", "--output", tmp_path / "absent" / "export.mrc").status == 2
    monkeypatch.setattr(Export, "content", fill_disk)
    assert run("export_records", "--output", path).status == 2
    assert (list(tmp_path.iterdir()), records_in(path.read_bytes())) == ([path], SERIALS)


def test_an_export_reads_records_by_the_hundred(tables, django_assert_max_num_queries):
    store(*map(serial, range(150)))
    with django_assert_max_num_queries(2):
        assert b"".join(Export(Record.objects.all(), "iso2709").content(pytest.fail)).count(b"\x1d") == 150


def test_the_report_cannot_share_the_file_of_the_records(run, tmp_path):
    store(*SERIALS)
    path = tmp_path / "export.mrc"
    assert run("export_records", "--output", path, "--report", path).status == 2
    assert run("export_records", "--report", "-")[:2] == (2, b"")
    assert not path.exists()


def test_a_replaced_file_keeps_its_permissions_and_its_neighbours(run, tmp_path):
    store(*SERIALS)
    path, neighbour = tmp_path / "export.mrc", tmp_path / "export.mrc.part"
    path.touch(0o600)
    neighbour.write_text("mine")
    assert run("export_records", "--output", path).status == 0
    assert (path.stat().st_mode & 0o777, neighbour.read_text()) == (0o600, "mine")


def test_a_failure_names_the_file_that_was_asked_for(run, tmp_path):
    path = tmp_path / "absent" / "export.mrc"
    assert run("export_records", "--output", path).messages.split()[0] == str(path)


def test_converting_local_records_asks_for_the_library_s_code(run, settings):
    store(record("001 LOCAL80000001", "245 1# $a Revue"))
    assert "BORDEREAU_LIBRARY_CODE" in run("export_records", "--convert", "unimarc").messages
    settings.LIBRARY_CODE = "FR-123"
    result = run("export_records", "--convert", "unimarc")
    assert ("BORDEREAU_LIBRARY_CODE" in result.messages, b"\x1fbFR-123" in result.output) == (False, True)
