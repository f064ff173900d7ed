import gzip
import io
from itertools import permutations

import pytest

from catalog.exchange import SYNTAXES, UnreadableFile, read, read_bytes
from tests.exchange.files import SERIALS, iso2709, marc21, outline, records_in, serial, written

SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "empty lines around": lambda text: f"\n \n{text}\n\n".encode(),
    "title line": lambda text: f"Notices du 3 février\n\n{text}".encode(),
    "end-of-file mark": lambda text: f"{text}\x1a".encode(),
}


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize("how", SAVED)
def test_a_file_as_people_save_it(syntax, how):
    reading = read_bytes(SAVED[how](written(SERIALS, syntax).decode()))
    assert [entry.record for entry in reading] == SERIALS
    assert reading.syntax == syntax
    if how == "title line":
        assert "Notices du 3 février" in reading.warnings[0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "vide"),
        (b"\xef\xbb\xbf\r\n", "vide"),
        (b"%PDF-1.7", "PDF"),
        (gzip.compress(b"x", mtime=0), "gzip"),
        (b"PK\x03\x04....xl/workbook.xml", "classeur"),
        (b"<!DOCTYPE html><html><p>Erreur 503", "page web"),
        (b"titre;issn\nRevue;1234-5679\n", "CSV"),
        (b"<livre><titre/></livre>", "« livre »"),
        (b'{"titre": "Revue"}', "MARC-in-JSON"),
        (b"Bonjour", "« Bonjour »"),
        (b"245 1# $a Titre", "Guide"),
        (iso2709(b"Titre", "00000nam0 2200000   450 "), "UNIMARC"),
    ],
)
def test_an_unreadable_file_is_told_why(data, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read_bytes(data)


def test_each_record_keeps_its_family():
    reading = read_bytes(written([serial(), marc21()], "iso2709"))
    assert [entry.record.family for entry in reading] == ["intermarc", "marc21"]
    assert "mêle" in reading.warnings[0]


def test_an_imposed_family_wins_with_a_warning():
    reading = read_bytes(written([serial()], "iso2709"), family="marc21")
    assert [entry.record.family for entry in reading] == ["marc21"]
    assert "comme demandé" in reading.warnings[0]


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_reading_is_streamed(syntax):
    records = [serial(number, f"300 ## $a {'é' * 2000}") for number in range(300)]
    stream = io.BytesIO(data := written(records, syntax))
    entries = iter(read(stream))
    assert next(entries).record == records[0]
    assert stream.tell() < len(data) / 2
    assert [entry.record for entry in entries] == records[1:]


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_a_pipe_that_gives_a_few_bytes_at_a_time(syntax, monkeypatch):
    class Pipe(io.BytesIO):
        def read(self, _size):
            return super().read(7)

    monkeypatch.setattr("catalog.exchange.source.HEAD_BYTES", 300)
    data = written(SERIALS * 3, syntax).replace(b"\n", b"\r\n")
    assert [entry.record for entry in read(Pipe(data))] == records_in(data) == SERIALS * 3


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_a_record_cut_or_holed_anywhere_leaves_its_neighbours_whole(syntax):
    data, second = written(SERIALS, syntax), SYNTAXES[syntax].encode(SERIALS[1])
    start, end = data.index(second), data.index(second) + len(second)
    for position in range(start, end):
        for damaged in (data[:position] + data[position + 1 :], data[:position] + data[end:]):
            entries = list(read_bytes(damaged))
            assert (entries[0].record, entries[-1].record) == (SERIALS[0], SERIALS[2])


@pytest.mark.parametrize(("first", "second"), [*permutations(["iso2709", "marcxchange", "json", "text"], 2)])
def test_records_of_another_syntax_are_rejected_and_not_passed_over(first, second):
    identifiers, problems = outline(written(SERIALS, first) + b"\n" + written([serial(4)], second))
    assert [each for each in identifiers if each] == ["FRBNF1", "FRBNF2", "FRBNF3"]
    assert problems
