"""What can be exported: the exchange syntaxes, and displays that need the tables and cannot be read back."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext_lazy

from catalog.definitions.registry import current_formats
from catalog.exchange import SYNTAXES, Syntax
from catalog.exports.columns import DEFAULT_COLUMNS, csv_table
from catalog.marc.headings import heading_text, headings_of
from catalog.marc.isbd import isbd_text
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.support.csv_reports import CONTENT_TYPE

ISBD = "isbd"
CSV = "csv"
DISPLAYS = (ISBD, CSV)


def description(marc: MarcRecord, definitions: Definitions) -> str:
    """A record with nothing to describe still has its paragraph: its heading, or else its number in brackets."""
    text = isbd_text(marc, definitions)
    if not text and marc.is_authority:
        text = " ".join(" = ".join(map(heading_text, headings_of(marc, definitions))).split())
    return text or f"[{' '.join((marc.identifier or '').split())}]"


def isbd_paragraphs(marcs: Iterable[MarcRecord]) -> Iterator[bytes]:
    formats = current_formats()
    for place, marc in enumerate(marcs):
        yield b"\n" * bool(place) + f"{description(marc, formats[marc.format_code])}\n".encode(errors="replace")


EXPORT_SYNTAXES = {
    **SYNTAXES,
    ISBD: Syntax(
        gettext_lazy("Description ISBD"),
        "txt",
        "text/plain; charset=utf-8",
        lambda marc: b"".join(isbd_paragraphs([marc])),
        separator=b"\n",
    ),
    CSV: Syntax(
        gettext_lazy("Tableau CSV"), "csv", CONTENT_TYPE, lambda marc: b"".join(csv_table([marc], DEFAULT_COLUMNS))
    ),
}
