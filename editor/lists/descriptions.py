"""The ISBD description under a title in a list."""

from catalog.marc.headings import heading_text
from catalog.marc.isbd import BRIEF_AREAS, Statement, isbd_statements, shortened
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.isbd_rows import Area
from catalog.marc.tables.link_rows import LinkKind
from catalog.marc.tables.rows import Index

_LINE_LENGTH = 220


def description_lines(marc: MarcRecord, definitions: Definitions, title: str) -> list[list[Statement]]:
    """Return the rest of the title area, then the next areas, apart so that a long title never hides the imprint."""
    statements = isbd_statements(marc, definitions, BRIEF_AREAS)
    first = [each for each in statements if each.area == Area.TITLE]
    second = statements[len(first) :]
    name = _name_not_in(" ".join(each.text for each in first), marc, definitions)
    if first and not first[0].opening:
        rest = _after(title, first[0].text)
        first = [first[0]._replace(text=rest), *first[1:]] if rest else first[1:]
    lines = [shortened(first, _LINE_LENGTH), shortened(second, _LINE_LENGTH)]
    if name:
        lines[0] += shortened([Statement(Area.TITLE, " — ", "", name, "")], _LINE_LENGTH)
    return [line for line in lines if line]


def _after(title: str, text: str) -> str:
    title = " ".join(title.split())
    start = next((each for each in (title, f"[{title}]") if text.startswith(each)), "")
    return text.removeprefix(start).lstrip(" .,:;/")


def _name_not_in(text: str, marc: MarcRecord, definitions: Definitions) -> str:
    """Return the record's first name, unless the statement of responsibility gives it already."""
    for zone in marc.zones:
        table = definitions.zones.get(zone.tag)
        if table and table.indexed_as == Index.NAME and not table.isbd and table.kind != LinkKind.SUBJECT:
            surname = (zone.first("a") or "").partition(",")[0]
            return "" if surname.casefold() in text.casefold() else heading_text(zone)
    return ""
