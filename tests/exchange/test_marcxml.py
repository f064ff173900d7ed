import re
from xml.sax.saxutils import escape

import pytest

from catalog.exchange import UnreadableFile, read_bytes
from tests.exchange.files import SERIALS, outline, records_in, serial, title_of, written

XML = written(SERIALS, "marcxchange").decode()
RECORDS = re.findall(r"<record.*?</record>", XML, re.S)
DIAGNOSTIC = "<diagnostic><uri>info:srw/diagnostic/1/131</uri><message>Notice illisible</message></diagnostic>"


def sru(*contents, after=""):
    records = "".join(f"<s:record><s:recordData>{content}</s:recordData></s:record>" for content in contents)
    return (
        '<s:searchRetrieveResponse xmlns:s="http://www.loc.gov/zing/srw/"><s:numberOfRecords>9</s:numberOfRecords>'
        f"<s:records>{records}</s:records>{after}</s:searchRetrieveResponse>"
    ).encode()


def with_second(text):
    return XML.replace(RECORDS[1], text).encode("utf-8", "surrogateescape")


@pytest.mark.parametrize(
    "data",
    [
        re.sub(r"<(/?)(?=[a-z])", r"<\1mxc:", XML).replace("xmlns=", "xmlns:mxc=").encode(),
        re.sub(r' xmlns="[^"]*"', "", XML).encode(),
        "\n".join(RECORDS).encode(),
        "".join(written([marc], "marcxml").decode() for marc in SERIALS).encode(),
        XML.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        XML.replace("UTF-8", "ISO-8859-1").encode(),
        XML.replace("UTF-8", "UTF-16").encode(),
        XML.encode("ascii", "xmlcharrefreplace"),
        sru(*RECORDS),
        sru(*map(escape, RECORDS)),
        "<OAI-PMH>{}</OAI-PMH>".format(
            "".join(f"<record><header/><metadata>{text}</metadata></record>" for text in RECORDS)
        ).encode(),
    ],
    ids=lambda _data: "",
)
def test_any_prefix_envelope_or_declaration(data):
    assert records_in(data) == SERIALS


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Société", "A & B", "mal formé à la ligne 17"),
        ("Société", "A \x0b B", "mal formé"),
        ("Société", "A \udceb B", "mal formé"),
        ("Société", "&eacute;", "entité"),
        ("</datafield>", "", "pas refermée"),
        ("</record>", "", "pas refermée"),
        ('code="a"', 'code="é"', "code de sous-zone"),
        ('tag="245"', 'tag="24"', "étiquette"),
        ("</datafield>", "perdu</datafield>", "perdu"),
    ],
)
def test_one_damaged_record_never_stops_the_rest(old, new, cause):
    identifiers, problems = outline(with_second(RECORDS[1].replace(old, new)))
    assert identifiers == ["FRBNF1", None, "FRBNF3"]
    assert cause in problems[0]


def test_damage_in_an_sru_response():
    identifiers, _problems = outline(sru(RECORDS[0], RECORDS[1].replace("Société", "A & B"), RECORDS[2]))
    assert identifiers == ["FRBNF1", None, "FRBNF3"]


def test_damage_far_into_a_file():
    records = [serial(number) for number in range(1500)]
    identifiers, _problems = outline(re.sub(rb"(FRBNF\d*7)<", rb"\1&<", written(records, "marcxml")))
    assert identifiers == [None if number % 10 == 7 else f"FRBNF{number}" for number in range(1500)]


@pytest.mark.parametrize("into_third", [0, 3, 80])
def test_a_file_cut_short_says_so(into_third):
    identifiers, problems = outline(XML[: XML.index(RECORDS[2]) + into_third].encode())
    assert identifiers == ["FRBNF1", "FRBNF2", None]
    assert "tronqué" in problems[0]


def test_a_diagnostic_stands_in_place_of_its_record():
    identifiers, problems = outline(sru(RECORDS[0], DIAGNOSTIC, RECORDS[2]))
    assert identifiers == ["FRBNF1", None, "FRBNF3"]
    assert "Notice illisible" in problems[0]


def test_a_search_with_no_hit_is_not_an_error():
    reading = read_bytes(sru())
    assert (list(reading), reading.warnings) == ([], [])


def test_a_query_error_is_quoted():
    with pytest.raises(UnreadableFile, match="Notice illisible"):
        read_bytes(sru(after=f"<s:diagnostics>{DIAGNOSTIC}</s:diagnostics>"))


def test_dublin_core_is_named():
    with pytest.raises(UnreadableFile, match="Dublin Core"):
        read_bytes(sru("<dc><title>Revue</title></dc>"))


@pytest.mark.parametrize("definition", ['"texte"', 'SYSTEM "{uri}"'])
def test_entities_are_never_resolved(tmp_path, definition):
    (path := tmp_path / "outside.txt").write_text("dehors")
    doctype = f"<!DOCTYPE collection [<!ENTITY e {definition.format(uri=path.as_uri())}>]>"
    with pytest.raises(UnreadableFile, match="entités"):
        read_bytes(XML.replace("<collection", doctype + "<collection").replace("Société", "&e;").encode())


def test_an_outside_dtd_is_never_read(tmp_path):
    (path := tmp_path / "outside.dtd").write_text('<!ENTITY e "dehors">')
    data = with_second(RECORDS[1].replace("Société", "&e;"))
    identifiers, problems = outline(
        data.replace(b"<collection", f'<!DOCTYPE collection SYSTEM "{path.as_uri()}"><collection'.encode())
    )
    assert identifiers == ["FRBNF1", None, "FRBNF3"]
    assert "&e;" in problems[0]


def test_markup_inside_a_value_keeps_its_text():
    entry = list(read_bytes(with_second(RECORDS[1].replace("Société", "<i>Société</i>"))))[1]
    assert title_of(entry.record) == title_of(SERIALS[1])
    assert "« i »" in entry.warnings[0]


def test_a_file_cut_at_any_byte_ends_with_a_problem():
    for length in range(XML.index(RECORDS[1]), XML.index(RECORDS[2])):
        identifiers, _problems = outline(XML[:length].encode())
        assert (identifiers[0], identifiers[-1]) == ("FRBNF1", None)


@pytest.mark.parametrize("opening", ["<![CDATA[", "<?x "])
def test_sections_that_never_close_are_not_scanned_again_and_again(opening):
    identifiers, _problems = outline(with_second(f"<record>{opening}" * 20_000))
    assert identifiers[0] == "FRBNF1"
    assert 1 < len(identifiers) < 30
