"""Rows of cells, from text with any usual separator or from a workbook, and back."""

import csv
import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from catalog.table_edits.editing import TablesRefused
from catalog.table_files.decoding import decoded
from catalog.table_files.layout import tidied

WORKBOOK_MARK = b"PK\x03\x04"
MAX_FILE_BYTES = 10_000_000
MAX_ROWS = 100_000
MAX_COLUMNS = 200
MAX_UNPACKED_BYTES = 100_000_000

_OLD_WORKBOOK_MARK = b"\xd0\xcf\x11\xe0"
_SEPARATORS = "\t;,|"
_LAST_SHEET_ROW = 1_048_576
_WIDEST_COLUMN = 60


class TableFile(NamedTuple):
    name: str  # empty for pasted text
    data: bytes


class Line(NamedTuple):
    number: int  # from 1, as an editor or a spreadsheet counts
    cells: list[str]
    sheet: str = ""
    doubt: str = ""  # a sentence for the preview, if the cells are a guess


HeaderTest = Callable[[Sequence[str]], bool]


def lines_or_text(data: bytes, is_header: HeaderTest) -> list[Line] | str:
    """Return the rows of a workbook, or the text of any other file. Raises `TablesRefused`."""
    if len(data) > MAX_FILE_BYTES:
        raise TablesRefused([_("Le fichier dépasse %(limit)d Mo.") % {"limit": MAX_FILE_BYTES // 1_000_000}])
    if data.startswith((_OLD_WORKBOOK_MARK, b"%PDF")):
        message = _(
            "Les fichiers PDF, .xls et .doc ne sont pas lus. Copiez le tableau et collez-le, ou faites un .xlsx."
        )
        raise TablesRefused([message])
    if data.startswith(WORKBOOK_MARK):
        return workbook_lines(data, is_header)
    if not (text := decoded(data)).strip():
        raise TablesRefused([_("Le fichier est vide.")])
    return text


def split_lines(text: str) -> list[str]:
    lines = io.StringIO(text, newline=None).readlines()
    _check_length(len(lines))
    return lines


def text_lines(text: str, is_header: HeaderTest) -> list[Line]:
    """Return the rows, or none if no line is a header. The header decides which separator it is."""
    lines = split_lines(text)
    separator = next((each for line in lines for each in _SEPARATORS if is_header(line.split(each, MAX_COLUMNS))), None)
    if separator is None:
        return []
    try:
        rows = list(_quoted_rows(lines, separator))
    except TablesRefused:
        if separator != "\t":
            raise
        # Pasted text has no quoting, so its quotation marks are part of its labels.
        rows = [(number, line.split("\t")) for number, line in enumerate(lines, 1)]
    return [Line(number, [tidied(cell) for cell in cells[:MAX_COLUMNS]]) for number, cells in rows]


def _quoted_rows(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            if any("\n" in cell and separator * 3 in cell for cell in cells):
                raise csv.Error("a quotation has swallowed rows")
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        message = _('Ligne %(line)d : un guillemet (") est mal refermé. Corrigez-le, ou enregistrez en .xlsx.')
        raise TablesRefused([message % {"line": number}]) from None


def workbook_lines(data: bytes, is_header: HeaderTest) -> list[Line]:
    """Return the rows of every sheet that has a header."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                message = _("Une fois décompressé, le classeur dépasse %(limit)d Mo.")
                raise TablesRefused([message % {"limit": MAX_UNPACKED_BYTES // 1_000_000}])
            return list(_workbook_lines(data, is_header))
    except TablesRefused:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        message = _("Ce fichier n’est pas un classeur .xlsx lisible. Enregistrez-le en .xlsx ou en CSV.")
        raise TablesRefused([message]) from error


def _workbook_lines(data: bytes, is_header: HeaderTest) -> Iterator[Line]:
    import openpyxl  # slow to load, and seldom needed

    workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    count = 0
    for sheet in workbook.worksheets:
        sheet.reset_dimensions()
        name = sheet.title if len(workbook.worksheets) > 1 else ""
        lines = []
        for number, values in enumerate(islice(sheet.iter_rows(values_only=True), _LAST_SHEET_ROW), 1):
            if any(cells := [_cell_text(value) for value in values[:MAX_COLUMNS]]):
                _check_length(count := count + 1)
                lines.append(Line(number, cells, name))
        if any(is_header(line.cells) for line in lines):
            yield from lines


def _cell_text(value: Any) -> str:
    return "" if value is None else tidied(str(value))


def _check_length(rows: int) -> None:
    if rows > MAX_ROWS:
        raise TablesRefused([_("Le fichier dépasse le maximum de %(limit)d lignes.") % {"limit": MAX_ROWS}])


def as_text(rows: Iterable[Sequence[str]]) -> str:
    """Join the cells with tabs. None holds a tab or a line end, so only a leading quotation mark needs quoting."""

    def quoted(cell: str) -> str:
        return '"{}"'.format(cell.replace('"', '""')) if cell.startswith('"') else cell

    return "".join("\t".join(map(quoted, row)) + "\n" for row in rows)


def as_workbook(rows: Sequence[Sequence[str]]) -> bytes:
    import openpyxl

    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.freeze_panes = "A2"
    widths: dict[str, int] = {}
    for number, row in enumerate(rows, 1):
        for column, text in enumerate(row, 1):
            cell = sheet.cell(number, column, text or None)
            cell.number_format = "@"
            if number == 1:
                cell.font = openpyxl.styles.Font(bold=True)
            if len(row) > 1:
                widths[cell.column_letter] = max(widths.get(cell.column_letter, 0), len(text))
    for letter, width in widths.items():
        sheet.column_dimensions[letter].width = min(width, _WIDEST_COLUMN) + 2
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()
