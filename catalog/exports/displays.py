"""What can be exported: the exchange syntaxes, and displays that need the tables and cannot be read back."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext_lazy

from catalog.definitions.registry import current_formats
from catalog.exchange import SYNTAXES, Syntax
from catalog.marc.headings import heading_text, headings_of
from catalog.marc.isbd import isbd_text
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions

ISBD = "isbd"


def _paragraph(marc: MarcRecord, definitions: Definitions) -> bytes:
    """A record with nothing to describe still has its paragraph: its heading, or else its number in brackets."""
    text = isbd_text(marc, definitions)
    if not text and marc.is_authority:
        text = " ".join(" = ".join(map(heading_text, headings_of(marc, definitions))).split())
    return f"{text or '[' + ' '.join((marc.identifier or '').split()) + ']'}\n".encode(errors="replace")


def isbd_paragraphs(marcs: Iterable[MarcRecord]) -> Iterator[bytes]:
    formats = current_formats()
    for place, marc in enumerate(marcs):
        yield b"\n" * bool(place) + _paragraph(marc, formats[marc.format_code])


EXPORT_SYNTAXES = {
    **SYNTAXES,
    ISBD: Syntax(
        gettext_lazy("Description ISBD"),
        "txt",
        "text/plain; charset=utf-8",
        lambda marc: b"".join(isbd_paragraphs([marc])),
        separator=b"\n",
    ),
}
