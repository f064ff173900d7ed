"""A made-up local zone that shows the layout, with the columns of the format at hand."""

from catalog.marc.tables.definitions import Definitions
from catalog.table_files.layout import PUBLISHED_COLUMNS

_LOCAL_TAGS = [str(number) for number in range(999, 899, -1)]
_ROWS = (
    ("", "", "", "", "État de l’exemplaire", "R", "A"),
    ("", "~1", "", "", "Examen", "", "O"),
    ("", "", "", "#", "Non précisé", "", "A"),
    ("", "", "", "1", "Vu sur pièce", "", "A"),
    ("", "$a", "", "", "Remarque", "NR", "O"),
    ("", "$c", "", "", "Codes (3 positions)", "NR", "A"),
    ("", "", "00", "", "État", "", "O"),
    ("", "", "", "b", "bon", "", "A"),
    ("", "", "", "m", "mauvais", "", "A"),
    ("", "", "0102", "", "Magasin", "", "A"),
)


def example_rows(definitions: Definitions) -> list[list[str]]:
    types = [row.code for row in definitions.document_types]
    rows = [[*cells, *status * len(types)] for *cells, status in _ROWS]
    rows[0][0] = next((tag for tag in _LOCAL_TAGS if tag not in definitions.zones), "")
    return [[*PUBLISHED_COLUMNS, *types], *rows]
