"""Which format a record is in: what all of it shows, then the records around it, then a question."""

import pytest

from catalog.exchange import UnreadableFile, read_bytes
from catalog.marc.record import INTERMARC, MARC21
from tests.exchange.files import iso2709, marc21, outline, records_in, serial, title_of, written
from tests.sample_records import record

FIXED_DATA = "008 991231s1999####xx############000#0#eng#d"
UNCLEAR = record("001 U1", "300 ## $a Note", guide="00000n    2200000   45  ")


def as_text(*records):
    return written(records, "text")


@pytest.mark.parametrize("ending", ["4500", "45e0", "45x0", "45  ", "450 ", "45a ", "    ", "0000"])
def test_marc21_is_known_whatever_ends_its_leader(ending):
    book = record("001 M1", FIXED_DATA, "245 10 $a Tides", guide=f"00000cam  2200000Ia {ending}")
    (read,) = records_in(as_text(book))
    assert (read.family, read.guide[20:]) == (MARC21, ending)


@pytest.mark.parametrize("ending", ["45a ", "4500", "450 ", "45  "])
def test_intermarc_is_known_whatever_ends_its_guide(ending):
    marc = serial()
    assert records_in(as_text(marc._replace(guide=marc.guide[:20] + ending)))[0].family == INTERMARC


@pytest.mark.parametrize("ending", ["450 ", "4500"])
def test_unimarc_is_refused_by_name_whatever_ends_its_leader(ending):
    marc = record("001 N1", "200 1# $a Marées", "801 #0 $a FR", guide=f"00000nam  2200000   {ending}")
    with pytest.raises(UnreadableFile, match="UNIMARC ne peut pas être importé"):
        read_bytes(as_text(marc))


def test_a_record_that_shows_nothing_is_a_question_which_an_option_answers():
    with pytest.raises(UnreadableFile, match=r"incertain : INTERMARC ou MARC 21.*--marc"):
        read_bytes(as_text(UNCLEAR))
    assert records_in(as_text(UNCLEAR), family=MARC21)[0].family == MARC21


@pytest.mark.parametrize("neighbour", [serial(), marc21()])
def test_such_a_record_follows_its_file_and_that_is_called_a_guess(neighbour):
    first, second = read_bytes(as_text(UNCLEAR, neighbour))
    assert first.record.family == neighbour.family
    assert ("supposée" in first.warnings[-1], second.warnings) == (True, ())


def test_in_a_file_of_both_formats_it_stays_a_question():
    identifiers, (problem,) = outline(as_text(serial(), marc21(), UNCLEAR))
    assert identifiers == ["FRBNF1", "ocm1", None]
    assert "incertain" in problem


@pytest.mark.parametrize(
    ("kind", "name"), [*((kind, "holdings") for kind in "uvxy"), ("w", "classification"), ("q", "communautaires")]
)
@pytest.mark.parametrize("syntax", ["iso2709", "marcxchange", "json"])
def test_other_kinds_of_marc21_are_set_aside_by_name(kind, name, syntax):
    other = record("001 ocm1", "852 0# $b réserve", guide=f"00000n{kind}  a22000001n 4500", family=MARC21)
    identifiers, (problem,) = outline(written([other, marc21()], syntax))
    assert identifiers == [None, "ocm1"]
    assert name in problem
    assert "« ocm1 »" in problem


@pytest.mark.parametrize("ending", ["4500", "45e0", "45  "])
def test_marc8_is_decoded_and_the_leader_says_so_whatever_ends_it(ending):
    (entry,) = read_bytes(iso2709(b"Ab\xe5u al-\xf2Hasan", f"00000nam  2200000 a {ending}"))
    assert (title_of(entry.record), entry.record.guide[9], entry.warnings) == ("Abū al-Ḥasan", "a", ())
