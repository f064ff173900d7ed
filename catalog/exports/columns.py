"""Records as the rows of a spreadsheet. A column is a subfield, a whole zone, or an index under its name in a query."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.marc.folding import fold
from catalog.marc.nonsorting import without_marks
from catalog.marc.punctuation import readable
from catalog.marc.record import FILING_BAR, GUIDE_TAG, IDENTIFIER_TAG, MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import Index
from catalog.models import Record
from catalog.records.columns import title_of
from catalog.search.entries import entry
from catalog.search.plans import plans_of
from catalog.search.queries import NAMES, ZONE
from catalog.support.csv_reports import csv_lines

DEFAULT_COLUMNS = (IDENTIFIER_TAG, "titre", "auteur", "editeur", "annee", "numero")
AUTHORITY_COLUMNS = (IDENTIFIER_TAG, "titre")

_MOST_COLUMNS = 500
_BETWEEN_VALUES = " | "
_ONE_VALUE_A_SUBFIELD = (Index.NUMBER, Index.PUBLISHER)
_PLACE = re.compile(r"[0-9A-Z]{3}(\$\S)?")


def read_columns(texts: Iterable[str]) -> list[str]:
    """Return the columns that these texts list. Raises `ValueError`, with a French sentence, on what is not one."""
    columns = list(dict.fromkeys(re.sub(r"\s+\$", "$", " ".join(texts)).replace(",", " ").split()))
    for column in columns:
        if not _PLACE.fullmatch(column) and NAMES.get(fold(column), ZONE) == ZONE:
            message = _("« %(text)s » n’est pas une colonne. Écrivez par exemple 245$a, 260 ou auteur.")
            raise ValueError(message % {"text": column[:40]})
    if len(columns) > _MOST_COLUMNS:
        raise ValueError(_("Un tableau a au plus %(count)d colonnes.") % {"count": _MOST_COLUMNS})
    return columns


def csv_table(marcs: Iterable[MarcRecord], columns: Sequence[str]) -> Iterator[bytes]:
    formats = current_formats()
    rows = ([_cell(marc, formats[marc.format_code], column) for column in columns] for marc in marcs)
    return csv_lines(columns, rows)


def _cell(marc: MarcRecord, definitions: Definitions, column: str) -> str:
    tag, _sign, code = column.partition("$")
    if not _PLACE.fullmatch(column):
        values = _of_index(marc, definitions, NAMES[fold(column)])
    elif column in (GUIDE_TAG, "000") and not marc.first(column):
        values = [marc.guide]
    elif code:
        values = [value for zone in marc.tagged(tag) for each, value in zone.subfields if each == code]
    else:
        values = [zone.value or " ".join(f"${c} {value}" for c, value in zone.subfields) for zone in marc.tagged(tag)]
    return _BETWEEN_VALUES.join(values)


def _of_index(marc: MarcRecord, definitions: Definitions, index: str) -> list[str]:
    if index == Index.TITLE:
        return [title_of(marc, definitions)]
    if index in (Index.YEAR, Index.LANGUAGE):
        found = entry(Record(), marc, definitions)
        return [str(found.year or "")] if index == Index.YEAR else found.languages.split()
    plans = plans_of(definitions, "")
    planned = [(zone, plans[zone.tag, zone.indicators]) for zone in marc.zones]
    # Failing a zone of that index, the subfields that feed it from another: a name may be only in the title zone.
    zones = [(zone, plan) for zone, plan in planned if plan.index == index] or planned
    fed = [[value for code, value in zone.subfields if plan[code].feeds == index] for zone, plan in zones]
    texts = chain(*fed) if index in _ONE_VALUE_A_SUBFIELD else map(" ".join, fed)
    shown = (readable(without_marks(text)).replace(FILING_BAR, "").rstrip(" ,:;/") for text in texts)
    return list(dict.fromkeys(filter(None, shown)))
