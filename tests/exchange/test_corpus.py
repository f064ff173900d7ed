import unicodedata

import pytest

from catalog.exchange import SYNTAXES, UnreadableFile, read_bytes
from catalog.exchange.text.lines import parse_record, record_text
from catalog.marc.record import same_content, with_computed_lengths
from tests.exchange.files import needs_yaz, records_in, written, yaz

FILES = {
    "bnf-sample-bib-utf8.mrc": (149, "iso2709", "utf-8", "intermarc"),
    "bnf-sample-bib-iso5426.mrc": (568, "iso2709", "iso5426", "intermarc"),
    "bnf-sample-auth-iso5426.mrc": (213, "iso2709", "iso5426", "intermarc"),
    "sru-org.xml": (30, "sru", "utf-8", "intermarc"),
    "sru-periodiques.xml": (30, "sru", "utf-8", "intermarc"),
    "sru-sound.xml": (30, "sru", "utf-8", "intermarc"),
    "sru-anl-gracq.xml": (47, "sru", "utf-8", "intermarc"),
    "hachette-lines.txt": (73, "text", "utf-8", "intermarc"),
    "nerval-display-lines.txt": (1, "text", "utf-8", "intermarc"),
    "gpo-legal-serials-utf8.mrc": (56, "iso2709", "utf-8", "marc21"),
    "gpo-legal-serials.xml": (56, "marcxml", "utf-8", "marc21"),
}
ISO5426_FILES = [name for name in FILES if "iso5426" in name]


@pytest.fixture
def real(corpus):
    return lambda name: (corpus / name).read_bytes()


@pytest.mark.parametrize("name", FILES)
def test_counts_and_detection(real, name):
    reading = read_bytes(real(name))
    count = sum(entry.record is not None for entry in reading)
    assert (count, reading.syntax, reading.encoding, reading.family) == FILES[name]
    assert reading.warnings == []


@pytest.mark.parametrize("name", ["bnf-sample-bib-utf8.mrc", "gpo-legal-serials-utf8.mrc"])
@pytest.mark.parametrize("syntax", SYNTAXES)
def test_iso2709_comes_back_byte_for_byte_through_any_syntax(real, name, syntax):
    assert written(records_in(written(records_in(real(name)), syntax)), "iso2709") == real(name)


@pytest.mark.parametrize("name", FILES)
def test_every_record_survives_every_syntax_and_the_text_mode(real, name):
    records = records_in(real(name))
    for syntax in SYNTAXES:
        assert records_in(written(records, syntax)) == list(map(with_computed_lengths, records))
    for marc in records:
        assert parse_record(record_text(marc), family=marc.family, fallback_guide="") == (marc, ())


def test_nested_analytics_follow_their_parent(real):
    records = records_in(real("sru-anl-gracq.xml"))
    assert sum(marc.guide[8] == "d" for marc in records) == 27
    assert [marc.identifier for marc in records[:2]] == ["FRBNF384934630000007", "FRBNF384934630010007"]
    assert records[0].first("986").subfields == ()


def test_sru_paging(real):
    reading = read_bytes(real("sru-org.xml"))
    assert all(entry.record.is_authority for entry in reading)
    assert (reading.total, reading.next_position) == (710, 31)


@pytest.mark.parametrize(
    ("name", "cause"), [("unimarc-sru-flaubert.xml", "UNIMARC"), ("sru-diagnostic-no-records.xml", "diagnostic/1/24")]
)
@pytest.mark.parametrize("family", [None, "intermarc"])
def test_refused_by_name(real, name, cause, family):
    with pytest.raises(UnreadableFile, match=cause):
        read_bytes(real(name), family=family)


@needs_yaz
def test_unimarc_is_recognised_in_iso2709_where_nothing_names_it(real, tmp_path):
    xml = real("unimarc-sru-flaubert.xml").replace(b"srw:record", b"srw:item")
    with pytest.raises(UnreadableFile, match="UNIMARC"):
        read_bytes(yaz(tmp_path, xml, "-i", "marcxchange", "-o", "marc"))


def test_the_two_line_dialects_keep_their_blanks(real):
    aligned = records_in(real("hachette-lines.txt"))[0]
    assert aligned.guide == "00951c0 m 2200027   45a "
    assert aligned.first("008").value == "150827s 2015                 frfre     b  001 "
    assert aligned.first("245").indicators == "1 "
    assert aligned.first("260").subfields == (("a", "[Paris]"), ("c", "Fayard"), ("d", "DL 2015"))

    pasted, warnings = parse_record(real("nerval-display-lines.txt").decode(), family="intermarc", fallback_guide="")
    assert pasted.guide == "00706c0 m 2200027   45a "
    assert pasted.first("145").indicators == " 6"
    assert pasted.first("245").first("a") == "Les |filles du feu"
    assert any("008" in warning for warning in warnings)


def composed(marc):
    return [
        (zone.tag, zone.value, [(code, unicodedata.normalize("NFC", value)) for code, value in zone.subfields])
        for zone in marc.zones
    ]


@needs_yaz
@pytest.mark.parametrize("name", ISO5426_FILES)
def test_iso5426_agrees_with_yaz(real, tmp_path, name):
    theirs = records_in(yaz(tmp_path, real(name), "-f", "iso5426", "-t", "utf-8", "-o", "marc"))
    # yaz leaves the degree sign as the set writes it, a ring over a blank.
    expected = repr(list(map(composed, theirs))).replace(" \u030a", "°")
    assert repr(list(map(composed, records_in(real(name))))) == expected


@pytest.mark.parametrize("name", ISO5426_FILES)
def test_fault_15_a_real_record_alone_is_right_or_a_question(real, name):
    expected = records_in(real(name))
    questions = 0
    for data, marc in zip(real(name).split(b"\x1d"), expected, strict=False):
        try:
            assert records_in(data + b"\x1d") == [marc]
        except UnreadableFile as error:
            assert "codage" in str(error)
            questions += 1
    assert questions < len(expected) / 20


@needs_yaz
@pytest.mark.parametrize(
    ("syntax", "yaz_name"), [("iso2709", "marc"), ("marcxchange", "marcxchange"), ("marcxml", "marcxml")]
)
def test_yaz_reads_what_is_written(real, tmp_path, syntax, yaz_name):
    records = records_in(real("bnf-sample-bib-utf8.mrc"))
    theirs = records_in(yaz(tmp_path, written(records, syntax), "-i", yaz_name, "-o", "marc"))
    assert [marc.zones for marc in theirs] == [marc.zones for marc in records]


@needs_yaz
@pytest.mark.parametrize("yaz_name", ["line", "json", "marcxml", "marcxchange"])
def test_what_yaz_writes_is_read(real, tmp_path, yaz_name):
    data = real("gpo-legal-serials-utf8.mrc")
    pairs = zip(records_in(yaz(tmp_path, data, "-o", yaz_name)), records_in(data), strict=True)
    assert all(same_content(*pair) for pair in pairs)
