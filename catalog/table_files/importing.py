"""What importing these files would do. Saving the plan's `edit()` then does it."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.marc.tables.consistency import problems
from catalog.marc.tables.definitions import Definitions, Formats
from catalog.marc.tables.diff import changes
from catalog.marc.tables.rows import ZoneTable
from catalog.models import TableChange
from catalog.table_edits.editing import TableEdit, TablesRefused, zones_edit
from catalog.table_edits.wording import describe_change, describe_problem, locate
from catalog.table_edits.zones import formats_with
from catalog.table_files import avram_overlay, avram_reader, overlay
from catalog.table_files.avram_writer import Json
from catalog.table_files.header import formats_of, in_file, naming_file
from catalog.table_files.layout import PUBLISHED_COLUMNS, is_header
from catalog.table_files.pdf_text import pdf_lines
from catalog.table_files.sheets import Line, TableFile, lines_or_text, text_lines
from catalog.table_files.table_reader import MOST_FAULTS, read_table
from catalog.table_files.zone_builder import PrintedZone


class ZoneImport(NamedTuple):
    before: ZoneTable | None
    after: ZoneTable

    def changes(self, name: str = "") -> list[str]:
        return [describe_change(each, name) for each in changes(self.before, self.after)]


class Plan(NamedTuple):
    format_code: str
    zones: list[ZoneImport]  # those that would change
    unchanged: list[str]
    notices: list[str]

    @property
    def tables(self) -> list[ZoneTable]:
        return [zone.after for zone in self.zones]

    def edit(self) -> TableEdit:
        return zones_edit(self.format_code, self.tables, origin=TableChange.Origin.IMPORTED)

    def summary(self) -> str:
        added = sum(zone.before is None for zone in self.zones)
        counts = {"added": added, "changed": len(self.zones) - added, "unchanged": len(self.unchanged)}
        return _("Zones nouvelles : %(added)d. Modifiées : %(changed)d. Inchangées : %(unchanged)d.") % counts


def plan_import(files: Sequence[TableFile], formats: Formats, format_code: str = "", *, presumed: str = "") -> Plan:
    """Later files are laid over earlier ones. This writes nothing, and raises `TablesRefused` on any fault.

    Files that describe another format than `format_code` are refused, whereas `presumed` gives way to theirs.
    """
    contents = []
    for file in files:
        with naming_file(file):
            contents.append(_content(file.data))
    work = _Import(formats, _format_code(contents, formats, format_code, presumed))
    for file, content in zip(files, contents, strict=True):
        with naming_file(file):
            work.read(file, content)
    return work.plan()


def _content(data: bytes) -> list[Line] | Json:
    content = lines_or_text(data, is_header)
    if isinstance(content, list):
        lines = content
    elif content.lstrip().startswith(("{", "[")):
        return avram_reader.parsed_schema(content)
    else:
        lines = text_lines(content, is_header) or pdf_lines(content)
        if not lines and '"fields"' in content:
            return avram_reader.parsed_schema(content)
    if not lines:
        message = _(
            "L’en-tête du tableau est introuvable. Il faut une ligne « %(columns)s » suivie des types de document, "
            "en colonnes séparées par des tabulations, des points-virgules ou des virgules."
        )
        raise TablesRefused([message % {"columns": " ; ".join(PUBLISHED_COLUMNS)}])
    return lines


def _format_code(contents: Sequence[list[Line] | Json], formats: Formats, chosen: str, presumed: str) -> str:
    named = [
        avram_reader.format_of(each, formats) if isinstance(each, dict) else formats_of(each, formats)
        for each in contents
    ]
    possible = [code for code in formats if all(code in codes for codes in named if codes)]
    if not possible:
        labels = ", ".join(dict.fromkeys(formats[codes[0]].label for codes in named if codes))
        message = _("Ces fichiers décrivent des formats différents : %(formats)s. Importez un format à la fois.")
        raise TablesRefused([message % {"formats": labels}])
    if (chosen or presumed) in possible:
        return chosen or presumed
    if len(possible) == 1 and not chosen:
        return possible[0]
    if presumed:
        message = _("Ce fichier ne décrit pas le format %(chosen)s. Importez-le sous l’un de ces onglets : %(found)s.")
        labels = ", ".join(formats[code].label for code in possible)
        raise TablesRefused([message % {"chosen": formats[presumed].label, "found": labels}])
    if chosen:
        message = _("Ce fichier décrit le format %(found)s, et non %(chosen)s. Écrivez --marc %(code)s.")
        names = {"found": formats[possible[0]].label, "chosen": formats[chosen].label, "code": possible[0]}
        raise TablesRefused([message % names])
    raise TablesRefused([_("Le fichier ne dit pas quel format il décrit. Choisissez-le (--marc en commande).")])


class _Import:
    def __init__(self, formats: Formats, format_code: str) -> None:
        self.formats, self.format_code = formats, format_code
        self.tables: dict[str, ZoneTable] = {}
        self.sources: dict[str, tuple[TableFile, PrintedZone | None]] = {}
        self.notices: list[str] = []

    def _definitions(self) -> Definitions:
        return formats_with(self.formats, self.format_code, list(self.tables.values()))[self.format_code]

    def read(self, file: TableFile, content: list[Line] | Json) -> None:
        definitions = self._definitions()
        if isinstance(content, dict):
            schema = avram_reader.read_schema(content, definitions)
            notices = schema.notices
            for table in schema.tables:
                self.tables[table.tag] = avram_overlay.overlaid(table, schema, definitions)
                self.sources[table.tag] = file, None
        else:
            zones, notices = read_table(content, definitions)
            for printed in zones:
                self.tables[printed.table.tag] = overlay.overlaid(printed, definitions)
                self.sources[printed.table.tag] = file, printed
        self.notices += [in_file(file, notice) for notice in notices]

    def plan(self) -> Plan:
        known, definitions = self.formats[self.format_code].zones, self._definitions()
        zones, unchanged, reasons = [], [], []
        for tag, table in self.tables.items():
            file, printed = self.sources[tag]
            if printed and not printed.is_complete:
                table = overlay.with_borrowed_positions(table, known.get(tag), definitions)
            if printed and (kept := [locate("", place) for place in overlay.kept_rows(printed, table)]):
                message = _("%(tag)s garde des lignes que le fichier n’a pas : %(rows)s.")
                self.notices.append(message % {"tag": tag, "rows": " ; ".join(kept)})
            if table == known.get(tag):
                unchanged.append(tag)
                continue
            zones.append(ZoneImport(known.get(tag), table))
            for problem in problems(table, definitions):
                line = printed and printed.lines.get(problem.place)
                reason = describe_problem(problem, tag)
                reasons.append(in_file(file, f"{line}, {reason}" if line else reason))
        if reasons:
            raise TablesRefused(reasons[:MOST_FAULTS])
        return Plan(self.format_code, zones, unchanged, self.notices)
