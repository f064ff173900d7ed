"""Records to and from bytes. One module a syntax; `reading` and `writing` choose among them."""

from catalog.exchange.encodings.charsets import ENCODINGS
from catalog.exchange.errors import UnreadableFile
from catalog.exchange.pymarc_records import from_pymarc, to_pymarc
from catalog.exchange.reading import Entry, Reading, read, read_bytes
from catalog.exchange.writing import SYNTAXES, Syntax, write

__all__ = [
    "ENCODINGS",
    "SYNTAXES",
    "Entry",
    "Reading",
    "Syntax",
    "UnreadableFile",
    "from_pymarc",
    "read",
    "read_bytes",
    "to_pymarc",
    "write",
]
