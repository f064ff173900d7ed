"""How a zone appears in the ISBD description, in words."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from catalog.marc.isbd import hidden_codes, isbd_text
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.isbd_rows import IsbdRow
from catalog.marc.tables.link_rows import ANY_INDICATOR
from catalog.marc.tables.rows import ZoneTable
from catalog.models import choices


def isbd_sentences(table: ZoneTable, definitions: Definitions) -> list[tuple[str, str]]:
    """Return each row in words, with a specimen in which every subfield holds its own code."""
    return [(" ".join(_sentences(row, table, definitions)), _specimen(row, table, definitions)) for row in table.isbd]


def _shown_codes(row: IsbdRow, table: ZoneTable, definitions: Definitions) -> list[str]:
    hidden = hidden_codes(row, table, definitions)
    return [each.code for each in table.subfields if each.code not in hidden and not each.obsolete]


def _sentences(row: IsbdRow, table: ZoneTable, definitions: Definitions) -> Iterator[str]:
    if row.indicators:
        yield _("Indicateurs %(values)s :") % {"values": row.indicators.replace(" ", "#")}
    yield f"{choices.ISBD_AREAS.get(row.area, row.area)}."
    if not row.is_confirmed and (row.frame or row.separator):
        yield _("La présentation de la zone n’est pas confirmée.")
    if codes := [code for code in _shown_codes(row, table, definitions) if code not in row.confirmed_subfields]:
        yield _("Ponctuation non confirmée : %(codes)s.") % {"codes": " ".join(f"${code}" for code in codes)}


def _specimen(row: IsbdRow, table: ZoneTable, definitions: Definitions) -> str:
    subfields = tuple((code, f"${code}") for code in _shown_codes(row, table, definitions))
    zone = Zone(table.tag, row.indicators.replace(ANY_INDICATOR, "?").ljust(2, "?"), subfields)
    return isbd_text(MarcRecord(definitions.new_guide, (zone,), definitions.family), definitions)
