"""Text to bytes in each encoding that is read, for tests. The product itself writes only UTF-8."""

import unicodedata
from contextlib import suppress
from functools import cache

from catalog.exchange.encodings import charsets


@cache
def _bytes_of(encoding):
    """Each character of a library encoding. That the decoders' tables are right is tested against yaz."""
    table = {chr(byte): bytes([byte]) for byte in range(0x80)}
    for byte in range(0xFF, 0x7F, -1):
        with suppress(UnicodeDecodeError):
            table.setdefault(charsets.decode(bytes([byte]) + b"0", encoding).replace("0", ""), bytes([byte]))
    if encoding == charsets.ISO5426:
        table |= {"°": b"\xca ", "\u0308": b"\xc8", "\ufe20": b"\xdd", "\ufe22": b"\xdd"}
    return table


def encoded(text, encoding):
    """None if the encoding lacks a character of the text."""
    if not charsets.is_bibliographic(encoding):
        with suppress(UnicodeEncodeError):
            return text.encode(encoding)
        return None
    table, letters = _bytes_of(encoding), []
    for composed in text:
        for character in composed if composed in table else unicodedata.normalize("NFD", composed):
            if character not in table:
                return None
            if letters and unicodedata.combining(character):
                letters[-1].insert(-1, table[character])
            else:
                letters.append([table[character]])
    return b"".join(byte for letter in letters for byte in letter)
