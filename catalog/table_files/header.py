"""Which column is which, and how a message names a cell."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from django.utils.translation import gettext as _

from catalog.exchange.errors import quoted
from catalog.marc.tables.definitions import Definitions
from catalog.table_edits.editing import TablesRefused
from catalog.table_files.layout import LABEL, PART, SETTINGS, ZONE, heading, is_header
from catalog.table_files.sheets import Line, TableFile


def line_name(line: Line) -> str:
    if line.sheet:
        return _("Feuille « %(sheet)s », ligne %(line)d") % {"sheet": line.sheet, "line": line.number}
    return _("Ligne %(line)d") % {"line": line.number}


def located(where: str, what: str) -> str:
    return _("%(where)s : %(what)s") % {"where": where, "what": what}


@contextmanager
def naming_file(file: TableFile) -> Iterator[None]:
    try:
        yield
    except TablesRefused as refused:
        raise TablesRefused(in_file(file, reason) for reason in refused.reasons) from None


def in_file(file: TableFile, text: str) -> str:
    return located(file.name, text) if file.name else text


def formats_of(lines: Sequence[Line], formats: Mapping[str, Definitions]) -> list[str]:
    """Return the formats whose document types match the first header best."""
    names = {cell.upper() for cell in next((line.cells for line in lines if is_header(line.cells)), [])}
    scores = {each.code: sum(row.code.upper() in names for row in each.document_types) for each in formats.values()}
    return [code for code, score in scores.items() if score and score == max(scores.values())]


class Header:
    """A column is known by its name in the layout, or by the code of its document type."""

    def __init__(self, line: Line, definitions: Definitions) -> None:
        self.line, self.definitions = line, definitions
        self.columns: dict[str, int] = {}
        self.unknown: list[int] = []
        codes = {row.code.upper(): row.code for row in definitions.document_types}
        for index, cell in enumerate(line.cells):
            name = codes.get(cell.upper()) or heading(cell)
            if name in self.columns:
                raise TablesRefused([self.fault(line, index, _("cette colonne figure deux fois. N’en gardez qu’une."))])
            if name:
                self.columns[name] = index
            elif cell:
                self.unknown.append(index)
        self.document_types = [code for code in codes.values() if code in self.columns]
        self.absent_types = [code for code in codes.values() if code not in self.columns]
        self.is_complete = SETTINGS in self.columns
        if missing := [name for name in (ZONE, PART, LABEL) if name not in self.columns]:
            what = _("il manque la colonne « %(name)s » dans l’en-tête.") % {"name": missing[0]}
            raise TablesRefused([located(line_name(line), what)])
        if not self.document_types:
            what = _("aucune colonne n’est un type de document du format %(format)s (%(types)s).")
            words = {"format": definitions.label, "types": ", ".join(codes.values())}
            raise TablesRefused([located(line_name(line), what % words)])

    def cell(self, line: Line, column: str | int) -> str:
        index = column if isinstance(column, int) else self.columns.get(column)
        return line.cells[index] if index is not None and index < len(line.cells) else ""

    def fault(self, line: Line, column: str | int, what: str) -> str:
        index = column if isinstance(column, int) else self.columns[column]
        name = quoted(self.cell(self.line, index)) or _("n° %(number)d") % {"number": index + 1}
        # Pasted text has no line numbers, so the row is also named by its label.
        if line != self.line and (label := self.cell(line, LABEL)):
            what += " " + _("(Ligne « %(label)s ».)") % {"label": quoted(label)}
        return located(_("%(line)s, colonne %(column)s") % {"line": line_name(line), "column": name}, what)
