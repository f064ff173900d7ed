"""What other systems put in their files: stray bytes, a wrong layout, zones and mnemonics of their own."""

import pymarc
import pytest

from catalog.exchange import from_pymarc, read_bytes, to_pymarc
from catalog.exchange.iso2709 import encode
from catalog.marc.record import INTERMARC, MARC21, Zone, with_computed_lengths
from tests.exchange.files import MARC21_GUIDE, iso2709, marc21, outline, records_in, serial, title_of, written

MRK = f"=LDR  {MARC21_GUIDE}\n=001  K1\n=245  %s\n"


def only_entry(data):
    (entry,) = read_bytes(data)
    return entry


def test_interxmarc_values_stop_at_their_first_position():
    data = """<record format="InterXMarc_Complet" type="Bibliographic">
    <leader>00000n01s 2200000  145a <Pos Code="05" Sens="nouvelle">n</Pos>\n</leader>
    <controlfield tag="008">970701c <Pos Code="06">c</Pos>\n<Pos Code="07"> </Pos></controlfield>
    <datafield tag="245" ind1="1" ind2=" " Sens="Titre"><subfield code="a" Sens="Titre">Écho</subfield>
    <subfield code="w">....b.fre <Pos Code="04">b</Pos>\n</subfield></datafield></record>"""
    entry = only_entry(data.encode())
    assert (entry.record.guide, entry.record.family, entry.warnings) == ("00000n01s 2200000  145a ", INTERMARC, ())
    assert entry.record.zones == (
        Zone("008", value="970701c "),
        Zone("245", "1 ", (("a", "Écho"), ("w", "....b.fre "))),
    )


@pytest.mark.parametrize("guide", ["00000nas a4400000 i 4500", "00000nas a  00000 i 3600", "00000nas a2200000 i 45e0"])
def test_iso2709_describes_its_real_layout(guide):
    (read,) = pymarc.MARCReader(written([marc21(guide=guide)], "iso2709"))
    assert (read.leader[10:12], read.leader[20:], read.title) == ("22", "4500", "Été à Montréal")


@pytest.mark.parametrize(("stray", "shown"), [("\u200f", "{U+200F}"), ("\x07", "{U+0007}"), ("\\", "\\"), ("0", "0")])
@pytest.mark.parametrize("syntax", ["iso2709", "mrk"])
def test_a_stray_after_the_indicators_is_shown_and_the_record_is_read(stray, shown, syntax):
    marc = marc21("Marées")
    marc = marc._replace(zones=(marc.zones[0], marc.zones[1]._replace(indicators="10" + "~" * len(stray.encode()))))
    data = (MRK % f"10{stray}$aMarées").encode()
    if syntax == "iso2709":
        data = encode(marc).replace(b"~" * len(stray.encode()), stray.encode())
    entry = only_entry(data)
    assert entry.record.first("245") == Zone("245", "10", (("a", "Marées"),))
    (warning,) = entry.warnings
    assert f"« 10{shown} »" in warning


@pytest.mark.parametrize(
    ("syntax", "old", "new"),
    [
        ("text", "245 00", "245 00\u200e"),
        ("marcxml", 'ind2="0"', 'ind2="0\u200e"'),
        ("marcxml", 'ind2="0">', 'ind2="0">\u200e'),
        ("json", '"ind2":"0"', '"ind2":"0\u200e"'),
        ("json", " i 4500", " i 4500\u200e"),
        ("marcxml", "<leader>", "<leader>\u200e"),
        ("text", "i#4500", "i#4500\u200e"),
    ],
)
def test_an_invisible_character_is_shown_in_any_syntax(syntax, old, new):
    entry = only_entry(written([marc21()], syntax).replace(old.encode(), new.encode()))
    assert entry.record == marc21()
    assert "{U+200E}" in entry.warnings[0]


def test_words_before_the_first_subfield_are_never_dropped():
    _identifiers, (problem,) = outline((MRK % "10Les $aMarées" + "\n" + MRK % "10$aSuite").encode())
    assert "10Les" in problem


@pytest.mark.parametrize("place", [7, 9, 11, 17, 22, 23])
@pytest.mark.parametrize("byte", [0x00, 0x02, 0x1A, 0xA0])
def test_a_stray_byte_in_the_leader_is_shown_and_the_record_is_read(place, byte):
    data = bytearray(iso2709("Été".encode(), MARC21_GUIDE))
    data[place] = byte
    entry = only_entry(bytes(data))
    assert (title_of(entry.record), entry.record.family) == ("Été", MARC21)
    assert f"{{U+{byte:04X}}}" in entry.warnings[0]


@pytest.mark.parametrize("syntax", ["iso2709", "marcxml", "json", "text"])
def test_the_zones_of_aleph_go_out_and_come_back(syntax):
    own = (Zone("FMT", value="SE"), Zone("SYS", value="000012345"), Zone("CAT", "  ", (("a", "BATCH"),)))
    marc = with_computed_lengths(marc21()._replace(zones=(*own, *marc21().zones)))
    assert records_in(written([marc], syntax)) == [marc]


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("{Ostrok}resund, Troms{ostrok}", "Øresund, Tromsø"),
        ("Tr{uhorn}{grave}{ohorn}ng {Uhorn}{Ohorn} H{hooka}ai", "Trường ƯƠ Hải"),
        ("{Dstrok}{lstrok}{eth}{thorn}{inodot}{scriptl}{flat}{sharp}", "Đłðþıℓ♭♯"),
        ("Bra{commab}sov {breveb}h {dbldotb}u {candra}m {rcommaa}t", "Brașov ḫ ṳ m\u0310 t\u0315"),
        ("{E2}et{E2}e, m{esc}p2{esc}s", "été, m²"),
        ("{lcub}ostrok{rcub} {dollar}5", "{ostrok} $5"),
    ],
)
def test_standard_mnemonics_become_characters(typed, text):
    entry = only_entry((MRK % f"10$a{typed}").encode())
    assert (title_of(entry.record), entry.warnings) == (text, ())


@pytest.mark.parametrize("marc", [serial(), marc21()])
def test_a_record_goes_to_pymarc_and_comes_back(marc):
    assert to_pymarc(marc).as_marc() == written([marc], "iso2709")
    marc = marc._replace(zones=(*marc.zones, Zone("FMT", value="BK")))
    assert to_pymarc(marc)["245"].subfields[0] == pymarc.Subfield("a", title_of(marc))
    assert from_pymarc(to_pymarc(marc)) == marc


def test_from_pymarc_asks_for_what_it_cannot_tell():
    data = written([marc21()], "iso2709")
    assert from_pymarc(pymarc.Record(data)) == marc21()
    with pytest.raises(ValueError, match="to_unicode"):
        from_pymarc(pymarc.Record(data, to_unicode=False))
    unclear = pymarc.Record()
    unclear.leader = pymarc.Leader(" " * 24)
    with pytest.raises(ValueError, match="family must be"):
        from_pymarc(unclear)
    assert from_pymarc(unclear, INTERMARC).family == INTERMARC
