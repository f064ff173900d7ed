"""Writes records in any syntax, as a stream of UTF-8 bytes."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from catalog.exchange import iso2709, marcjson, marcxml, structure
from catalog.exchange.errors import BadRecord, quoted
from catalog.exchange.text import lines
from catalog.exchange.translation import gettext as _
from catalog.exchange.translation import gettext_lazy
from catalog.marc.record import MarcRecord, with_computed_lengths

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_CHUNK_BYTES = 64 * 1024


@dataclass(frozen=True)
class Syntax:
    label: "StrOrPromise"
    extension: str  # without the dot
    content_type: str
    encode: Callable[[MarcRecord], bytes]
    opening: bytes = b""
    separator: bytes = b""
    closing: bytes = b""


def _with_lengths(encode: Callable[[MarcRecord], bytes]) -> Callable[[MarcRecord], bytes]:
    return lambda record: encode(with_computed_lengths(record))


SYNTAXES = {
    "iso2709": Syntax("ISO 2709", "mrc", "application/marc", iso2709.encode),
    "marcxchange": Syntax(
        "MarcXchange",
        "xml",
        "application/xml",
        _with_lengths(marcxml.encode_marcxchange),
        opening=marcxml.opening(marcxml.MARCXCHANGE_NAMESPACE),
        closing=marcxml.CLOSING,
    ),
    "marcxml": Syntax(
        "MARCXML",
        "xml",
        "application/marcxml+xml",
        _with_lengths(marcxml.encode_marcxml),
        opening=marcxml.opening(marcxml.MARCXML_NAMESPACE),
        closing=marcxml.CLOSING,
    ),
    "json": Syntax(
        "MARC-in-JSON",
        "json",
        "application/json",
        _with_lengths(marcjson.encode),
        opening=b"[\n",
        separator=b",\n",
        closing=b"\n]\n",
    ),
    "text": Syntax(
        gettext_lazy("Texte"), "txt", "text/plain; charset=utf-8", _with_lengths(lines.encode), separator=b"\n"
    ),
}


def write(
    records: Iterable[MarcRecord], syntax: str, on_rejected: Callable[[MarcRecord, str], None]
) -> Iterator[bytes]:
    """Yield the bytes of a valid file. A record that the syntax cannot hold goes to `on_rejected`, with the reason."""
    chosen = SYNTAXES[syntax]
    pending = bytearray(chosen.opening)
    separator = b""
    for number, record in enumerate(records, 1):
        try:
            structure.check_shape(record)
            pending += separator + chosen.encode(record)
        except BadRecord as problem:
            name = quoted(record.identifier or "") or _("n° %(number)d") % {"number": number}
            on_rejected(record, _("Notice %(name)s non exportée. %(problem)s") % {"name": name, "problem": problem})
            continue
        separator = chosen.separator
        if len(pending) >= _CHUNK_BYTES:
            yield bytes(pending)
            pending.clear()
    yield bytes(pending + chosen.closing)
