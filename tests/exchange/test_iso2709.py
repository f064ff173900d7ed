import pymarc
import pytest

from catalog.exchange import read_bytes
from tests.exchange.files import SERIALS, iso2709, marc21, outline, records_in, serial, written

ONE, TWO, THREE, FOUR = (written([serial(number)], "iso2709") for number in (1, 2, 3, 4))


def test_the_intermarc_guide_is_written_as_it_is():
    data = iso2709("Été".encode())
    (marc,) = records_in(data)
    assert (marc.guide[9], marc.guide[20:]) == (" ", "45a ")
    assert written([marc], "iso2709") == data


def test_marc21_is_flagged_as_unicode_for_other_systems():
    data = written([marc21(guide="00000nas  2200000 i 4500")], "iso2709")
    assert next(pymarc.MARCReader(data))["245"]["a"] == "Été à Montréal"


def test_fault_16_a_non_ascii_subfield_code():
    identifiers, problems = outline(ONE + TWO.replace(b"\x1faS", "\x1fé".encode()) + THREE)
    assert identifiers == ["FRBNF1", None, "FRBNF3"]
    assert "245" in problems[0] and "« é »" in problems[0]


@pytest.mark.parametrize("length", [len(TWO) - 1, len(TWO) + 1, 0, 99_999])
def test_fault_19_a_wrong_length(length):
    entries = list(read_bytes(ONE + b"%05d" % length + TWO[5:] + THREE + FOUR))
    assert [entry.record for entry in entries] == [*SERIALS, serial(4)]
    assert [bool(entry.warnings) for entry in entries] == [False, True, False, False]


def test_lengths_counted_in_characters():
    counted = iso2709("Société".encode("latin-1")).replace(b"\xe9", "é".encode())
    assert records_in(counted) == records_in(iso2709("Société".encode()))


@pytest.mark.parametrize("between", [b"\n", b"\r\n", b"\x00\x00", b"  \n", b"\xef\xbb\xbf", b"\x1a"])
def test_filler_between_records(between):
    assert records_in(between.join([ONE, TWO, THREE, b""])) == SERIALS


@pytest.mark.parametrize("terminator", [b"", b"\n"])
def test_lost_record_terminators(terminator):
    assert records_in((ONE + TWO + THREE).replace(b"\x1d", terminator)) == SERIALS


def test_zones_stored_out_of_directory_order():
    data = iso2709(b"T")
    swapped = data[:24] + data[36:48] + data[24:36] + data[48:]
    assert [(zone.tag, zone.value) for zone in records_in(swapped)[0].zones] == [("245", None), ("001", "X1")]


@pytest.mark.parametrize(
    ("damaged", "cause"),
    [
        (TWO[:-20], "tronquée"),
        (TWO[:30], "tronquée"),
        (TWO.replace(b"245", b"2\xc3\xa9"), "répertoire"),
        (TWO.replace(b"Soc", b"S\x1ec"), "annonce 3 zones"),
        (TWO.replace(b"Soc", b"S\x1dc"), "0x1D"),
        (TWO.replace(b"\x1faS", b"xxS"), "hors de toute sous-zone"),
    ],
)
def test_one_damaged_record_never_stops_the_rest(damaged, cause):
    identifiers, problems = outline(ONE + damaged + THREE)
    assert identifiers == ["FRBNF1", None, "FRBNF3"]
    assert cause in problems[0]
