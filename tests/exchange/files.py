"""Small files for the exchange tests, and ways to read them."""

import shutil
import subprocess

import pytest

from catalog.exchange import read_bytes, write
from catalog.marc.record import MARC21, with_computed_lengths
from tests.sample_records import record

MARC21_GUIDE = "00000nas a2200000 i 4500"

needs_yaz = pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="yaz-marcdump is not installed")


def serial(number=1, *lines, title="Société générale d'été"):
    return with_computed_lengths(
        record(
            f"001 FRBNF{number}",
            "008 970701c#1856####frfre##",
            f"245 1# $a {title} $w ####b.fre#",
            *lines,
        )
    )


def marc21(title="Été à Montréal", guide=MARC21_GUIDE):
    return with_computed_lengths(record("001 ocm1", f"245 00 $a {title}", guide=guide, family=MARC21))


SERIALS = [serial(number) for number in (1, 2, 3)]


def written(records, syntax):
    return b"".join(write(records, syntax, lambda _record, reason: pytest.fail(reason)))


def written_with_rejections(records, syntax):
    reasons = []
    return b"".join(write(records, syntax, lambda _record, reason: reasons.append(reason))), reasons


def records_in(data, **options):
    """Fails on any problem."""
    entries = list(read_bytes(data, **options))
    assert [entry.problem for entry in entries if entry.problem] == []
    return [entry.record for entry in entries]


def outline(data):
    """Each record's 001, or None where there is a problem; then the problems."""
    entries = list(read_bytes(data))
    assert [entry.number for entry in entries] == list(range(1, len(entries) + 1))
    return [entry.record and entry.record.identifier for entry in entries], [e.problem for e in entries if e.problem]


def title_of(marc):
    return marc.first("245").first("a")


def iso2709(title, guide="00000n01s 2200000  145a "):
    """A record assembled without the code under test, whose title is these bytes."""
    zones = {b"001": b"X1\x1e", b"245": b"1 \x1fa" + title + b"\x1e"}
    directory = body = b""
    for tag, content in zones.items():
        directory += b"%b%04d%05d" % (tag, len(content), len(body))
        body += content
    base = 24 + len(directory) + 1
    leader = f"{base + len(body) + 1:05d}{guide[5:12]}{base:05d}{guide[17:]}"
    return leader.encode() + directory + b"\x1e" + body + b"\x1d"


def yaz(tmp_path, data, *options):
    path = tmp_path / "for-yaz"
    path.write_bytes(data)
    result = subprocess.run(["yaz-marcdump", *options, path], capture_output=True, check=True)
    assert result.stderr == b""
    return result.stdout
