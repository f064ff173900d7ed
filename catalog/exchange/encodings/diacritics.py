"""What ISO 5426 and MARC-8 share: a table of bytes, in which a diacritic comes before its letter."""

import codecs
import re
import unicodedata
from collections.abc import Mapping

_NONE = "\ufffe"  # how a charmap marks a byte that has no character
_MARK = "[\u0300-\u036f\ufe20-\ufe23]"
_MARKS_THEN_LETTER = re.compile(rf"({_MARK}{_MARK}*)([^\x00-\x1f]?)")  # twice as fast to search as with `+`


def byte_table(upper_half: Mapping[int, str]) -> str:
    return "".join(chr(byte) if byte < 0x80 else upper_half.get(byte, _NONE) for byte in range(256))


def in_unicode_order(data: bytes, table: str, encoding: str, errors: str) -> str:
    """Decode, and put each diacritic after its letter. `errors` is `strict` or `replace`, as for any codec."""

    def reordered(match: re.Match[str]) -> str:
        if match[2]:
            return match[2] + match[1]
        if errors == "strict":
            raise UnicodeDecodeError(encoding, data, match.end() - 1, match.end(), "diacritic without a letter")
        return "\ufffd"

    return _MARKS_THEN_LETTER.sub(reordered, codecs.charmap_decode(data, errors, table)[0])


def composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)
