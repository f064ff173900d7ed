"""Each oversized file is generated on the fly, and read in a process that may not hold it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from catalog.exchange import limits
from catalog.exchange.text.lines import TextError, parse_record
from catalog.marc.record import Zone
from tests.exchange.files import records_in, serial, written

READER = """
import json, resource, sys
from itertools import chain, repeat
from types import SimpleNamespace

resource.setrlimit(resource.RLIMIT_AS, (200_000_000, 200_000_000))
from django.conf import settings
settings.configure(USE_I18N=False)
from catalog.exchange import read

for line in sys.stdin:
    before, unit, size, after = json.loads(line)
    chunk = unit.encode() * (60_000 // len(unit))
    chunks = chain([before.encode()], repeat(chunk, size // len(chunk)), [after.encode()])
    entries = read(SimpleNamespace(read=lambda _size: next(chunks, b"")))
    print(json.dumps([entry.problem or entry.record.identifier for entry in entries]))
"""
HUGE, LARGE, SMALL = 250_000_000, 8_000_000, 1_000_000

# The syntax, where in its second record the excess goes, what is repeated, how many bytes of it, and the refusal.
CASES = {
    "iso2709 size": ("iso2709", "DEUX", "x", HUGE, "taille maximale"),
    "iso2709 subfields": ("iso2709", "DEUX", "\x1fa", SMALL, "sous-zones"),
    "iso2709 separators": ("iso2709", "DEUX", "\x1e", SMALL, "zones"),
    "xml size": ("marcxml", "DEUX", "x", HUGE, "taille maximale"),
    "xml nesting": ("marcxml", "DEUX", "<a>", LARGE, "imbriqué"),
    "xml elements": ("marcxml", "DEUX", "<a/>", LARGE, "taille maximale"),
    "xml zones": ("marcxml", "FRBNF2", '</controlfield><controlfield tag="009">', SMALL, "5000 zones"),
    "json size": ("json", "DEUX", "x", HUGE, "taille maximale"),
    "json nesting": ("json", '{"001":"FRBNF2"}', "[", LARGE, "imbriqué"),
    "json empty lists": ("json", '{"001":"FRBNF2"}', "[],", LARGE, "taille maximale"),
    "json zones": ("json", '{"001":"FRBNF2"}', '{"009":""},', SMALL, "5000 zones"),
    "text size": ("text", "DEUX", "x", HUGE, "taille maximale"),
    "text zones": ("text", "DEUX", "\n300 ## $a x", SMALL, "5000 zones"),
    "text subfields": ("text", "DEUX", " $a x", SMALL, "sous-zones"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
@pytest.mark.parametrize("case", CASES)
def test_past_a_limit_one_record_is_refused_under_a_memory_cap(case):
    syntax, place, unit, size, cause = CASES[case]
    before, _, after = written([serial(1), serial(2, title="DEUX"), serial(3)], syntax).decode().partition(place)
    result = subprocess.run(
        [sys.executable, "-c", READER],
        input=json.dumps([before, unit, size, place + after]),
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[2],
    )
    assert result.stderr == ""
    first, problem, last = json.loads(result.stdout)
    assert (first, last) == ("FRBNF1", "FRBNF3")
    assert cause in problem


@pytest.mark.parametrize("syntax", ["marcxml", "json", "text"])
def test_a_record_at_the_limit_is_read(syntax):
    zones = (Zone("300", "  ", (("a", "Note"),)),) * limits.MAX_ZONES
    assert records_in(written([serial()._replace(zones=zones)], syntax))[0].zones == zones


@pytest.mark.parametrize(
    ("unit", "count"), [("300 ## $a x\n", limits.MAX_ZONES + 2), ("x", limits.MAX_RECORD_BYTES + 1)]
)
def test_the_text_mode_has_the_same_limits(unit, count):
    with pytest.raises(TextError, match="dépasse"):
        parse_record(unit * count, family="intermarc", fallback_guide="")
