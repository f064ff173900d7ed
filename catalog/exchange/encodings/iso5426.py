"""ISO 5426, the extended Latin set of the BnF's older files. A diacritic comes before its letter."""

import codecs
import re
import unicodedata

_NONE = "\ufffe"  # how a charmap marks a byte that has no character

# From each first byte on. 0x88 and 0x89 are the non-sorting marks of ISO 6630, which goes with this set.
_ROWS = {
    0x88: "\x98\x9c",
    0xA1: "¡„£$¥†§′‘“«♭©℗®",
    0xB0: "ʻʼ‚",
    0xB6: "‡·″’”»♯ʹʺ¿",
    0xC0: "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c",
    0xD0: "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d",
    0xDD: "\u0360",
    0xE1: "ÆĐ",
    0xE6: "Ĳ",
    0xE8: "ŁØŒ",
    0xEC: "Þ",
    0xF1: "æđð",
    0xF5: "ıĳ",
    0xF8: "łøœßþ",
}
_CHARACTERS = {first + offset: character for first, row in _ROWS.items() for offset, character in enumerate(row)}
_TABLE = "".join(chr(byte) if byte < 0x80 else _CHARACTERS.get(byte, _NONE) for byte in range(256))

_DIACRITIC_WITHOUT_LETTER = re.compile(rb"[\xc0-\xdf](?![^\x00-\x1f])")
_DIACRITICS_THEN_LETTER = re.compile("([\u0300-\u036f][\u0300-\u036f]*)(.)")  # twice as fast to search as with `+`


def decode(data: bytes) -> str:
    """Composed (NFC) text. Raises UnicodeDecodeError rather than drop a byte."""
    if stray := _DIACRITIC_WITHOUT_LETTER.search(data):
        raise UnicodeDecodeError("iso5426", data, stray.start(), stray.end(), "diacritic without a letter")
    text, _length = codecs.charmap_decode(data, "strict", _TABLE)
    return unicodedata.normalize("NFC", _DIACRITICS_THEN_LETTER.sub(lambda match: match[2] + match[1], text))
