"""Reads code lists from a spreadsheet that has a row for each code."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

from django.utils.translation import gettext as _

from catalog.marc.tables.definitions import CodeRow
from catalog.table_edits.editing import TablesRefused
from catalog.table_files.header import line_name, located
from catalog.table_files.layout import folded, read_text, read_value
from catalog.table_files.sheets import Line, TableFile, lines_or_text, text_lines
from catalog.table_files.table_reader import MOST_FAULTS

_COLUMNS = {
    "list": ("list", "liste", "referentiel"),
    "used_in": ("usedin", "zones", "employeedans"),
    "code": ("code", "codes"),
    "label": ("label", "libelle", "libelles"),
    "equivalent": ("equivalent", "codeinternational"),
}
_HEADINGS = {heading: column for column, headings in _COLUMNS.items() for heading in headings}
_DATE_CELL = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d")


@dataclass
class ListInFile:
    title: str
    used_in: str = ""
    rows: list[tuple[Line, CodeRow]] = field(default_factory=list)


def read_code_lists(file: TableFile) -> tuple[list[ListInFile], list[str]]:
    """Return the lists, and notices about what was not read. Raises `TablesRefused` if any row has a fault."""
    content = lines_or_text(file.data, _is_header)
    lines = text_lines(content, _is_header) if isinstance(content, str) else content
    if not lines:
        raise TablesRefused([_("L’en-tête est introuvable. Il faut une ligne « Liste ; Code ; Libellé ».")])
    reader = _Reader(PurePath(file.name).stem)
    for line in lines:
        if any(line.cells):
            reader.read(line)
    if reader.faults or not reader.lists:
        raise TablesRefused(reader.faults[:MOST_FAULTS] or [_("Le tableau n’a aucun code sous son en-tête.")])
    return list(reader.lists.values()), list(dict.fromkeys(reader.notices))


def _is_header(cells: Sequence[str]) -> bool:
    return {"code", "label"} <= {_HEADINGS.get(folded(cell)) for cell in cells}


class _Reader:
    def __init__(self, file_title: str) -> None:
        self.file_title, self.title = file_title, ""
        self.header: Line | None = None
        self.columns: dict[str, int] = {}
        self.lists: dict[str, ListInFile] = {}
        self.faults: list[str] = []
        self.notices: list[str] = []

    def read(self, line: Line) -> None:
        if _is_header(line.cells):
            self._read_header(line)
        elif self.header and self.header.sheet == line.sheet and (fault := self._read_row(line, self.header)):
            self.faults.append(located(line_name(line), fault))

    def _read_header(self, line: Line) -> None:
        self.header, self.columns = line, {}
        for index, cell in enumerate(line.cells):
            if (column := _HEADINGS.get(folded(cell))) in self.columns:
                what = _("la colonne « %(name)s » figure deux fois. N’en gardez qu’une.") % {"name": cell}
                self.faults.append(located(line_name(line), what))
            elif column:
                self.columns[column] = index
            elif cell:
                self.notices.append(_("La colonne « %(name)s » n’est pas lue.") % {"name": cell})
        if "list" not in self.columns:
            self.title = line.sheet or self.file_title

    def _read_row(self, line: Line, header: Line) -> str:
        """Add the row to its list, or return what is wrong with it."""
        cells = {name: "".join(line.cells[index : index + 1]) for name, index in self.columns.items()}
        code, label = read_value(cells["code"]), read_text(cells["label"])
        # A spreadsheet often names a list once, in a merged cell or on a row of its own.
        self.title = cells.get("list") or self.title
        if not code and not label:
            if cells.get("list"):
                what = _("« %(text)s » n’a ni code ni libellé.") % {"text": self.title}
                self.notices.append(located(line_name(line), what))
            return ""
        if any(line.cells[len(header.cells) :]):
            return _("il y a plus de cases que dans l’en-tête. Mettez entre guillemets un libellé qui a un séparateur.")
        if not code or not label:
            return _("il manque le code ou le libellé de « %(text)s ».") % {"text": code or label}
        if _DATE_CELL.fullmatch(code):
            return _("le tableur a fait une date de ce code. Mettez la colonne au format Texte, et ressaisissez-le.")
        if not self.title:
            return _("il manque le nom de la liste. Écrivez-le dans une colonne « Liste ».")
        listed = self.lists.setdefault(self.title.casefold(), ListInFile(self.title))
        listed.used_in = listed.used_in or read_text(cells.get("used_in", ""))
        listed.rows.append((line, CodeRow(code=code, label=label, equivalent=cells.get("equivalent", ""))))
        return ""
