"""The same table, as people and spreadsheets save it."""

import contextlib
import csv
import datetime
import io
import re
import unicodedata
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.table_edits.editing import TablesRefused
from catalog.table_files import sheets
from tests.zone_tables import HEADER, LOCAL_ZONE, imported, plan, text

PLAIN = text(LOCAL_ZONE)


@pytest.fixture(scope="module")
def expected():
    return imported(LOCAL_ZONE)


def saved(rows, separator, **options):
    stream = io.StringIO()
    padded = [[*cells, *[""] * (len(HEADER) - len(cells))] for cells in rows]
    csv.writer(stream, delimiter=separator, **options).writerows(padded)
    return stream.getvalue()


def as_typed(cell):
    return int(cell) if cell.isdigit() else cell.strip() or None


def workbook(*pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(pages, 1):
        sheet = book.create_sheet(f"Feuil{number}")
        for cells in rows:
            sheet.append([as_typed(cell) if isinstance(cell, str) else cell for cell in cells])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("separator", "\t;,")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "mac-roman"])
def test_any_separator_in_any_encoding(expected, separator, encoding):
    rows = [["Zones locales, 2e version"], [], *LOCAL_ZONE[:6], [], *LOCAL_ZONE[6:], []]
    assert imported(saved(rows, separator).encode(encoding)) == expected


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(saved(LOCAL_ZONE, ";", quoting=csv.QUOTE_ALL), id="all quoted"),
        pytest.param("sep=;\n" + saved(LOCAL_ZONE, ";"), id="sep line"),
        pytest.param(PLAIN.replace("\n", "\r"), id="CR"),
        pytest.param(PLAIN.replace("\t", "\xa0\t "), id="padding"),
        pytest.param(PLAIN.replace("zone s'applique aux", "zone\xa0s'applique\xa0aux"), id="no-break spaces"),
        pytest.param(PLAIN.replace("$", "\\$"), id="escaped dollar"),
        pytest.param(PLAIN.replace("0102", "01–02").replace("~1", "Ind. 1"), id="other spellings"),
        pytest.param(unicodedata.normalize("NFD", PLAIN), id="decomposed"),
        pytest.param(re.sub(r"\t(NR|[OAFCIR])\b(?=\s)", lambda m: m[0].lower(), PLAIN), id="lower-case letters"),
        pytest.param([[cell.lower() for cell in HEADER], *LOCAL_ZONE[1:]], id="lower-case header"),
        pytest.param([["", *cells] for cells in LOCAL_ZONE], id="empty first column"),
        pytest.param([cells[::-1] for cells in LOCAL_ZONE], id="columns reordered"),
        pytest.param([HEADER, *(["989", *cells[1:]] for cells in LOCAL_ZONE[1:-1]), LOCAL_ZONE[-1]], id="filled down"),
        pytest.param(PLAIN.replace("\t00\t", "\t0\t").replace("\t01", "\t1"), id="zeros lost"),
        pytest.param([['"Zones locales'], *LOCAL_ZONE], id="stray quotation mark"),
        pytest.param([*LOCAL_ZONE[:-1], LOCAL_ZONE[-1][0].split(",")], id="sentence split at its commas"),
        pytest.param(workbook([["Titre"], [], *LOCAL_ZONE]), id="workbook"),
        pytest.param(workbook([["Mode d’emploi"]], LOCAL_ZONE), id="second sheet"),
    ],
)
def test_the_same_table_in_another_form(expected, content):
    assert imported(content) == expected


@pytest.mark.parametrize("name", ["550", "730", "753", "w"])
def test_the_published_tables_through_a_spreadsheet(corpus, name):
    source = (corpus.parent / "format" / f"intermarc-{name}.txt").read_text(encoding="utf-8")
    rows = [line.split("\t") for line in source.splitlines()]
    for content in (workbook(rows), saved(rows, ";").encode("cp1252"), saved(rows, ",").encode("utf-16")):
        result = plan(content)
        assert (result.zones, len(result.unchanged)) == ([], 1)


def test_a_restored_zero_is_reported():
    assert plan(workbook(LOCAL_ZONE)).notices == ["Ligne 16 : la valeur 1 est lue 01, à la largeur de sa position."]


def with_date():
    rows = [list(cells) for cells in LOCAL_ZONE]
    rows[14][2] = datetime.date(2020, 2, 1)
    return workbook([["Sommaire"]], rows)


def other_archive():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("content.xml", "<office/>")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        pytest.param(with_date(), "Feuille « Feuil2 », ligne 15, colonne Pos SZ", id="date"),
        pytest.param(other_archive(), "n’est pas un classeur .xlsx", id="ods"),
        pytest.param(workbook(LOCAL_ZONE)[:900], "n’est pas un classeur .xlsx", id="cut workbook"),
        pytest.param(b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls", id="xls"),
        pytest.param(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "ni du texte", id="image"),
        pytest.param(PLAIN.encode().replace("É".encode(), b"\xc9"), "Ligne 2 : un caractère", id="mixed encodings"),
        pytest.param(PLAIN.encode().decode("latin-1"), "accents du fichier sont abîmés", id="encoded twice"),
        pytest.param(saved(LOCAL_ZONE, ";").replace("Examen", '"Examen'), "Ligne 4 : un guillemet", id="open quote"),
    ],
)
def test_an_unreadable_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(TablesRefused, match=re.escape(cause)):
        plan(content)


@pytest.mark.parametrize(
    ("module", "limit", "content"),
    [
        (sheets, "MAX_FILE_BYTES", PLAIN),
        (sheets, "MAX_ROWS", PLAIN),
        (sheets, "MAX_ROWS", workbook(LOCAL_ZONE)),
        (sheets, "MAX_UNPACKED_BYTES", workbook(LOCAL_ZONE)),
    ],
    ids=["bytes", "lines", "rows", "unpacked"],
)
def test_limits(monkeypatch, module, limit, content):
    monkeypatch.setattr(module, limit, 10)
    with pytest.raises(TablesRefused, match="dépasse"):
        plan(content)


CELLS = st.sampled_from(["", "#", "$w", "$a", "~2", "008", "LDR", "00", "9999-9999", "A", "I", "R", "{}", '"', "é"])


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(st.lists(st.tuples(st.integers(0, 17), st.integers(0, 7), CELLS | st.text(max_size=4)), max_size=4))
def test_any_cells_give_a_table_or_worded_reasons(edits):
    rows = [list(cells) for cells in LOCAL_ZONE]
    for number, column, cell in edits:
        rows[number][column] = cell
    with contextlib.suppress(TablesRefused):
        result = plan(rows)
        assert all(zone.changes() for zone in result.zones)
