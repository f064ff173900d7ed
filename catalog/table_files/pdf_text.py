"""Puts back in its columns a zone table copied from a PDF, where blanks separate the cells and long labels wrap.

A row is read from its end: the status letters, then R or NR. Its first word is its code, and the rest is its label.
"""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.table_edits.editing import TablesRefused
from catalog.table_files import layout
from catalog.table_files.header import line_name, located
from catalog.table_files.layout import LABEL, PART, POSITION, PUBLISHED_COLUMNS, REPEATS, VALUE, ZONE, folded, tidied
from catalog.table_files.sheets import Line, split_lines

_HEADER = re.compile(
    r"(?i:zone pos ?/ ?ind ?/ ?sz pos sz valeur libell[ée] r[ée]p\.?)(?P<types>(?: [A-Z][A-Z0-9]{1,9})+)"
)
_MOST_HEADER_LINES = 12
_SECTION = re.compile(r"(?:INDICATEURS?|SOUS-ZONES?|POSITIONS?(?: DE(?: LA)? (?:SOUS-)?ZONES?)?)(?: [OAFCI])?")
_ENDS_WITH_STATUSES = re.compile(r"(?:^| )[OAFCI](?: [OAFCI]){3}$")
_TOO_MANY_STATUSES = re.compile(r" N?R(?: [OAFCI])+$")
# Words that a label's second line is unlikely to start with, unlike "a" or "y".
_CODE = re.compile(r"\\?[$~]\S|\\?[#.]+|[b-xzB-XZ]|[0-9]{1,4}(?:-[0-9]{1,4})?")


class _Text(NamedTuple):
    number: int
    text: str

    @property
    def first_word(self) -> str:
        return self.text.partition(" ")[0]


def pdf_lines(text: str) -> list[Line]:
    """Return the rows in the published columns, or none if there is no header. Raises `TablesRefused`."""
    texts = [_Text(number, " ".join(tidied(each).split())) for number, each in enumerate(split_lines(text), 1)]
    texts = [each for each in texts if each.text]
    table, index = _Table(), 0
    while index < len(texts):
        length, document_types = _header_at(texts, index)
        if length:
            table.add_header(texts[index].number, document_types)
        else:
            table.add(texts[index])
        index += length or 1
    table.end_rows()
    return table.lines if table.columns else []


def _header_at(texts: list[_Text], index: int) -> tuple[int, list[str]]:
    """Return how many lines the header that starts here takes, if one does, and its document types."""
    if texts[index].first_word.lower() == "zone":
        for length in range(_MOST_HEADER_LINES, 0, -1):
            if match := _HEADER.fullmatch(" ".join(each.text for each in texts[index : index + length])):
                return length, match["types"].split()
    return 0, []


class _Table:
    def __init__(self) -> None:
        self.lines: list[Line] = []
        self.columns = 0  # how many status letters end a row
        self.waiting: list[_Text] = []  # the lines since the last row
        self.last_row_end = 0  # the number of that row's last line, while its label may still go on
        self.in_comments = False
        self.under_indicator = False
        self.span: tuple[int, int] | None = None  # the position that takes the next values
        self.has_numeric_values = False

    def add_header(self, number: int, document_types: list[str]) -> None:
        self.end_rows()
        self.columns, self.in_comments = len(document_types), False
        self.lines.append(Line(number, [*PUBLISHED_COLUMNS, *document_types]))

    def add(self, line: _Text) -> None:
        words = line.text.split()
        statuses, start = words[-self.columns :], " ".join(words[: -self.columns])
        is_row = len(statuses) == self.columns and all(each in tuple("OAFCI") for each in statuses)
        if is_row and not _TOO_MANY_STATUSES.search(start):
            self.in_comments = False
            self._end_row(_Text(line.number, start), statuses)
        elif not self.columns or self.in_comments:
            self.lines.append(Line(line.number, [line.text]))
        elif _ENDS_WITH_STATUSES.search(line.text):
            raise _refusal(line, _("il faut %(count)d statuts, un par type de document.") % {"count": self.columns})
        elif _SECTION.fullmatch(line.text):
            self.end_rows(in_table=True)
        elif folded(line.text).startswith("commentaire"):
            self.end_rows()
            self.in_comments = True
            self.add(line)
        else:
            self.waiting.append(line)

    def end_rows(self, *, in_table: bool = False) -> None:
        """Deal with the lines that are part of no later row: the end of the last label, then titles and sentences."""
        for line in self.waiting:
            if self._starts_row(line):
                raise _refusal(line, _("cette ligne n’a pas de statuts."))
            is_adjacent = self.last_row_end and line.number == self.last_row_end + 1
            if is_adjacent and (line.text[0].islower() or line.text[0] == "(" or (in_table and line.text.isupper())):
                self.lines[-1].cells[PUBLISHED_COLUMNS.index(LABEL)] += f" {line.text}"
                self.last_row_end = line.number
                continue
            is_unread = in_table and not layout.RECORD_TYPES_SENTENCE.search(line.text)
            doubt = _("« %(text)s » n’a ni code ni statut, et n’est pas lu.") % {"text": line.text} if is_unread else ""
            self.lines.append(Line(line.number, [line.text], doubt=doubt))
            self.last_row_end = 0
        self.waiting, self.last_row_end = [], 0

    def _starts_row(self, line: _Text) -> bool:
        is_worded = any(map(str.isalpha, line.text.partition(" ")[2]))
        return bool(_CODE.fullmatch(line.first_word)) and (is_worded or not line.first_word.isalnum())

    def _end_row(self, last: _Text, statuses: list[str]) -> None:
        texts = [*self.waiting, last]
        starts = [index for index, each in enumerate(texts) if self._starts_row(each)]
        if len(starts) > 1:
            what = _("cette ligne n’a pas de statuts. Si son libellé continue plus bas, mettez-le sur une seule ligne.")
            raise _refusal(texts[starts[0]], what)
        if not starts and len(texts) > 1 and not self._has_value_width(last):
            starts = [index for index, each in enumerate(texts) if self._has_value_width(each)] or [0]
        start = starts[0] if starts else len(texts) - 1
        self.waiting = texts[:start]
        self.end_rows(in_table=True)
        cells, doubt = self._cells(" ".join(each.text for each in texts[start:]).split())
        row = [cells.get(name, "") for name in PUBLISHED_COLUMNS]
        self.lines.append(Line(texts[start].number, row + statuses, doubt=doubt))
        self.last_row_end = last.number

    def _has_value_width(self, line: _Text) -> bool:
        return len(line.first_word) == (self.span[1] - self.span[0] + 1 if self.span else 1)

    def _cells(self, words: list[str]) -> tuple[dict[str, str], str]:
        """Return the row's cells by column, and a sentence if the column of its code is a guess."""
        code, doubt = words[0] if words else "", ""
        is_subfield = layout.read_subfield(code) is not None
        # Only zones and subfields have R or NR: a value's label may end with either.
        may_repeat = is_subfield or (layout.read_tag(code) and len(code) > 2) or folded(code) == "zone"
        repeats = words.pop() if may_repeat and words[-1] in ("R", "NR") else ""
        if folded(" ".join(words)) == "zonefictive":
            self.under_indicator, self.span = False, None
            return {LABEL: " ".join(words), REPEATS: repeats}, ""
        if is_subfield or code.lstrip("\\").startswith("~"):
            column, self.under_indicator, self.span = PART, not is_subfield, None
        elif repeats or (may_repeat and not self._has_value_width(_Text(0, code))):
            column, self.under_indicator, self.span = ZONE, False, None
        else:
            column, doubt = self._position_or_value(code)
        return {column: code, LABEL: " ".join(words[1:]), REPEATS: repeats}, doubt

    def _position_or_value(self, code: str) -> tuple[str, str]:
        """Under a position two characters wide, 03 may be either. It is a position if it is the very next one."""
        span = layout.read_position(code) if len(code) > 1 and not self.under_indicator else None
        is_doubtful = False
        if span and self.span and self._has_value_width(_Text(0, code)):
            is_doubtful = span[0] > self.span[1] and (span[0] == self.span[1] + 1) == self.has_numeric_values
            span = span if span[0] == self.span[1] + 1 else None
        self.has_numeric_values = not span and (self.has_numeric_values or code.isdigit())
        self.span = span or self.span
        if not is_doubtful:
            return POSITION if span else VALUE, ""
        if span:
            return POSITION, _("%(code)s est lu comme une position, mais pourrait être une valeur.") % {"code": code}
        return VALUE, _("%(code)s est lu comme une valeur, mais pourrait être une position.") % {"code": code}


def _refusal(line: _Text, what: str) -> TablesRefused:
    what += " " + _("(Ligne « %(label)s ».)") % {"label": line.text[:60]}
    return TablesRefused([located(line_name(Line(line.number, [])), what)])
