"""A made-up local zone that shows the layout, with the columns of the format at hand."""

from catalog.marc.definitions import Definitions
from catalog.table_files.layout import PUBLISHED_COLUMNS
from catalog.table_files.sheets import as_text

_ROWS = (
    ("999", "", "", "", "État de l’exemplaire", "R", "A"),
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


def example_text(definitions: Definitions) -> str:
    types = [row.code for row in definitions.document_types]
    return as_text([[*PUBLISHED_COLUMNS, *types], *([*cells, *status * len(types)] for *cells, status in _ROWS)])
