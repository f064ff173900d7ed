import json
from itertools import repeat

import pytest
from lxml import etree

from catalog.exchange import SYNTAXES, write
from catalog.marc.record import Zone
from tests.exchange.files import needs_yaz, records_in, serial, written, written_with_rejections, yaz

FIRST, LAST = serial(1), serial(3)
CARRIED_BY = {
    "\x1f": {"json", "text"},
    "\x1e": {"json", "text"},
    "\x1d": {"json", "text"},
    "\x00": {"json", "text"},
    "\x0b": {"json", "text", "iso2709"},
    "\ud800": set(),
    "\r": set(SYNTAXES),
}


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize("character", CARRIED_BY, ids=ascii)
def test_fault_13_a_control_character_is_carried_or_reported(syntax, character):
    pasted = serial(2, title=f"a{character}b")
    data, reasons = written_with_rejections([FIRST, pasted, LAST], syntax)
    if syntax in CARRIED_BY[character]:
        assert (records_in(data), reasons) == ([FIRST, pasted, LAST], [])
    else:
        assert records_in(data) == [FIRST, LAST]
        assert "FRBNF2" in reasons[0] and f"245 $a contient le caractère U+{ord(character):04X}" in reasons[0]
    if parse := {"json": json.loads, "marcxml": etree.fromstring, "marcxchange": etree.fromstring}.get(syntax):
        assert len(parse(data)) == 3 - len(reasons)


def test_fault_17_a_zone_too_long_for_iso2709():
    long = serial(2, f"300 ## $a {'é' * 5000}")
    data, (reason,) = written_with_rejections([long], "iso2709")
    assert data == b""
    assert "FRBNF2" in reason and "zone 300" in reason
    assert records_in(written([long], "marcxchange")) == [long]


def test_the_longest_zone_that_fits():
    longest = serial(2, f"300 ## $a {'x' * 9994}")
    assert records_in(written([longest], "iso2709")) == [longest]
    assert written_with_rejections([serial(2, f"300 ## $a {'x' * 9995}")], "iso2709")[1]


@needs_yaz
def test_fault_18_a_record_too_long_for_iso2709(tmp_path):
    long = serial(2, *[f"300 ## $a {'x' * 9000}"] * 12)
    data, (reason,) = written_with_rejections([FIRST, long, LAST], "iso2709")
    assert "FRBNF2" in reason and "99 999" in reason
    assert records_in(data) == [FIRST, LAST]
    assert yaz(tmp_path, data).count(b"FRBNF") == 2
    assert records_in(written([long], "marcxml")) == [long]


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize(
    "zone", [Zone("24", "  "), Zone("245", "1"), Zone("245", "é "), Zone("245", "  ", (("", "x"),))]
)
def test_a_misshapen_zone_is_reported(syntax, zone):
    data, reasons = written_with_rejections([FIRST._replace(zones=(zone,)), LAST], syntax)
    assert records_in(data) == [LAST]
    assert reasons[0].startswith("Notice n° 1 non exportée")


@pytest.mark.parametrize("syntax", ["marcxchange", "marcxml", "json"])
def test_no_records_make_a_valid_file(syntax):
    assert records_in(written([], syntax)) == []


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_writing_is_streamed(syntax):
    assert b"FRBNF1" in next(write(repeat(FIRST), syntax, pytest.fail))
