"""The ISBD description beside the sheet. It is sent again at each change, so a very long one is abridged."""

from django.utils.safestring import SafeString

from catalog.marc.isbd import Statement, isbd_statements, shortened
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.isbd_rows import Area
from editor.templatetags.isbd import isbd_paragraphs

_MOST_CHARACTERS = 1_000  # in each area


def description_html(marc: MarcRecord, definitions: Definitions) -> SafeString:
    statements = isbd_statements(marc, definitions)
    abridged: list[Statement] = []
    for area in Area:
        abridged += shortened([each for each in statements if each.area == area], _MOST_CHARACTERS)
    return isbd_paragraphs(abridged)
