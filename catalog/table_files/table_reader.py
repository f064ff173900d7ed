"""Reads zones in the published layout. Every bad cell is named, and a file that has one gives nothing."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.exchange.errors import quoted
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import Status
from catalog.table_edits.editing import TablesRefused
from catalog.table_files import layout
from catalog.table_files.header import Header, line_name, located
from catalog.table_files.layout import LABEL, PART, POSITION, VALUE, ZONE, folded
from catalog.table_files.sheets import Line
from catalog.table_files.zone_builder import BadCell, PrintedZone, ZoneBuilder

MOST_FAULTS = 30

_LETTERS = frozenset(Status)
_SECTION = re.compile(r"indicateurs?|souszones?|positions?(?:de(?:la)?(?:sous)?zones?)?")
_EDITION = re.compile(r"intermarc[a-z]?version\d")
_JOINING_WORDS = {"notice", "notices", "et", "ou", "de", "aux", "les", "la", "type", "types", "tous", "toutes", "sauf"}
_WORD = re.compile(r"[\w-]+")
_UNSEPARATED_ROW = re.compile(r"(?:[ ;,|][OAFCI]){4}$")


class TableReading(NamedTuple):
    zones: list[PrintedZone]
    notices: list[str]


def read_table(lines: Sequence[Line], definitions: Definitions) -> TableReading:
    """Read the zones of a table in the published layout. Raises `TablesRefused`."""
    reader = _Reader(definitions)
    for line in lines:
        if any(line.cells) and len(reader.faults) < MOST_FAULTS:
            reader.read(line)
    return reader.result()


class _Reader:
    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self.record_types = {row.code.upper(): row.code for row in definitions.record_types}
        self.header: Header | None = None
        self.zones: list[ZoneBuilder] = []
        self.faults: list[str] = []
        self.notices: list[str] = []
        self.in_comments = False
        self.is_published = False
        self.open_sentence = ""
        self.early_record_types: tuple[str, ...] | None = None

    def read(self, line: Line) -> None:
        if line.doubt:
            self.notices.append(located(line_name(line), line.doubt))
        if self.header and line.sheet != self.header.line.sheet:
            self.header = None
        if layout.is_header(line.cells):
            self._start_page(line)
        elif self.header and self._is_row(line, self.header):
            self.in_comments = False
            self._row(line, self.header)
        else:
            self._prose(line)

    def result(self) -> TableReading:
        if not self.zones and not self.faults:
            self.faults.append(_("Le tableau n’a aucune zone sous son en-tête."))
        zones: dict[str, PrintedZone] = {}
        for builder in [] if self.faults else self.zones:
            zone = builder.finish(is_published=self.is_published)
            if not zone.table.tag or zone.table.tag in zones:
                what = _("cette zone figure deux fois.") if zone.table.tag else _("il manque l’étiquette de la zone.")
                self.faults.append(builder.header.fault(builder.line, ZONE, what))
            zones[zone.table.tag] = zone
            self.notices += builder.notices
        if self.faults:
            raise TablesRefused(self.faults[:MOST_FAULTS])
        return TableReading(list(zones.values()), list(dict.fromkeys(self.notices)))

    def _start_page(self, line: Line) -> None:
        self.header, self.in_comments = Header(line, self.definitions), False
        for index in self.header.unknown:
            self.notices.append(_("La colonne « %(name)s » n’est pas lue.") % {"name": quoted(line.cells[index])})
        if self.header.absent_types:
            message = _(
                "Le tableau n’a pas de colonne pour %(types)s. Les lignes connues y gardent leur statut ; "
                "les nouvelles y suivent leur statut le plus large."
            )
            self.notices.append(message % {"types": ", ".join(self.header.absent_types)})

    def _is_row(self, line: Line, header: Header) -> bool:
        """Titles and comments start in the first column. Their commas may have spread them over the next ones."""
        codes = [header.cell(line, name) for name in (ZONE, PART, POSITION, VALUE)]
        statuses = [header.cell(line, code).upper() for code in header.document_types]
        label = header.cell(line, LABEL)
        is_section = _SECTION.fullmatch(folded(label)) and not any(codes[1:]) and not (codes[0] and any(statuses))
        if is_section or (" " in line.cells[0] and not any(line.cells[1:])):
            return False
        if sum(each in _LETTERS or each == layout.NO_STATUS for each in statuses) > (
            len(statuses) // 2 if self.in_comments else 0
        ):
            return True
        if codes[0]:
            return bool(layout.read_tag(codes[0]) and label) and (not self.in_comments or not any(codes[1:]))
        return not self.in_comments and any(codes + statuses)

    def _row(self, line: Line, header: Header) -> None:
        statuses = self._statuses(line, header)
        try:
            if self._starts_zone(line, header):
                self.zones.append(ZoneBuilder(line, header))
                self.zones[-1].record_types, self.early_record_types = self.early_record_types, None
                self.zones[-1].add_zone_row(statuses)
            else:
                self.zones[-1].add(line, header, statuses)
        except BadCell as bad:
            self.faults.append(header.fault(line, bad.column, bad.reason))

    def _starts_zone(self, line: Line, header: Header) -> bool:
        if not self.zones:
            return True
        if any(header.cell(line, name) for name in (PART, POSITION, VALUE)):
            return False
        is_tagged = header.cell(line, ZONE) or folded(header.cell(line, LABEL)) == "zonefictive"
        # A page may start with the row of its zone again.
        return bool(is_tagged) and line.cells != self.zones[-1].line.cells

    def _statuses(self, line: Line, header: Header) -> dict[str, str]:
        cells = {code: header.cell(line, code).upper() for code in header.document_types}
        unset = {layout.NO_STATUS} if header.is_complete else set()
        # One is enough: a row that has slipped is wrong in many columns.
        if wrong := next((code for code, cell in cells.items() if cell not in _LETTERS | unset), None):
            what = _("« %(text)s » n’est pas un statut.") % {"text": quoted(header.cell(line, wrong))}
            what = what if cells[wrong] else _("la case est vide.")
            self.faults.append(header.fault(line, wrong, f"{what} " + _("Écrivez O, A, F, C ou I.")))
        for index, cell in enumerate(line.cells):
            if cell.upper() in _LETTERS and index not in header.columns.values() and not wrong:
                what = _("ce statut n’est sous aucun type de document du format %(format)s.")
                advice = _("Corrigez l’en-tête ou la ligne, ou créez ce type de document.")
                self.faults.append(header.fault(line, index, f"{what % {'format': self.definitions.label}} {advice}"))
                break
        return {code: cell for code, cell in cells.items() if cell in _LETTERS}

    def _prose(self, line: Line) -> None:
        text = " ".join(" ".join(line.cells).split())
        label = self.header.cell(line, LABEL) if self.header else ""
        self.is_published |= bool(_EDITION.search(folded(text)))
        if folded(text).startswith("commentaire"):
            self.in_comments = True
        # Copied from a page, the sentence may run over several lines.
        begun, self.open_sentence = self.open_sentence, ""
        continues = begun and not self._unknown_types(text.partition(".")[0])
        if sentence := layout.RECORD_TYPES_SENTENCE.search(f"{begun} {text}" if continues else text):
            self.open_sentence = "" if sentence[2] else sentence[0]
            self._record_types(line, sentence[1])
        elif _SECTION.fullmatch(folded(label)):
            return
        elif _UNSEPARATED_ROW.search(text) and not self.in_comments:
            what = _("cette ligne de statuts n’est pas rangée sous un en-tête. Vérifiez ses séparateurs.")
            self.faults.append(located(line_name(line), what))
        elif label and label.split() == text.split() and not self.in_comments:
            what = _("« %(text)s » n’a ni code ni statut, et n’est pas lu.") % {"text": quoted(text)}
            self.notices.append(located(line_name(line), what))

    def _unknown_types(self, text: str) -> list[str]:
        words = [word for word in _WORD.findall(text) if word.lower() not in _JOINING_WORDS]
        return [word for word in words if word.upper() not in self.record_types]

    def _record_types(self, line: Line, text: str) -> None:
        known = self.record_types
        if unknown := self._unknown_types(text):
            names = {"text": quoted(unknown[0]), "types": ", ".join(known.values())}
            what = _("« %(text)s » n’est pas un type de notice (%(types)s).") % names
            if all(word.isupper() for word in unknown):
                self.faults.append(located(line_name(line), f"{what} " + _("Corrigez-le, ou créez ce type.")))
            else:
                self.notices.append(located(line_name(line), f"{what} " + _("Cette phrase n’est pas lue.")))
            return
        wanted, _except, excepted = (
            [known[word] for word in _WORD.findall(part) if word in known] for part in text.upper().partition("SAUF")
        )
        codes = tuple(code for code in dict.fromkeys(wanted or (excepted and known.values())) if code not in excepted)
        if self.zones and self.header:
            self.zones[-1].record_types = codes
        else:
            self.early_record_types = codes
