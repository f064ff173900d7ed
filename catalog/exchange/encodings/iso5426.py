"""ISO 5426, the extended Latin set of the BnF's older files. A diacritic comes before its letter."""

import re

from catalog.exchange.encodings.diacritics import byte_table, composed, in_unicode_order

DEGREE_AS_RING = " \u030a"  # the set has no degree sign, so the BnF writes a ring over a blank

# From each first byte on. 0x88 and 0x89 are the non-sorting marks of ISO 6630, which goes with this set.
_ROWS = {
    0x88: "\x98\x9c",
    0xA1: "¡„£$¥†§′‘“«♭©℗®",
    0xB0: "ʻʼ‚",
    0xB6: "‡·″’”»♯ʹʺ¿",
    0xC0: "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c",
    0xD0: "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d",
    0xDD: "\u0360\ufe21\ufe23",
    0xE1: "ÆĐ",
    0xE6: "Ĳ",
    0xE8: "ŁØŒ",
    0xEC: "Þ",
    0xF1: "æđð",
    0xF5: "ıĳ",
    0xF8: "łøœßþ",
}
_TABLE = byte_table({first + offset: sign for first, row in _ROWS.items() for offset, sign in enumerate(row)})
# 0xDD is the left half of both a tie and a double tilde, and the right half tells which. Alone it is a whole tilde.
_LEFT_HALF = re.compile("\u0360(?=[\u0300-\u036f]{0,3}.[\u0300-\u036f]{0,3}([\ufe21\ufe23]))")


def decode(data: bytes, errors: str = "strict") -> str:
    """Composed (NFC) text. Raises UnicodeDecodeError rather than drop a byte."""
    text = in_unicode_order(data, _TABLE, "iso5426", errors).replace(DEGREE_AS_RING, "°")
    if "\u0360" in text:
        text = _LEFT_HALF.sub(lambda match: chr(ord(match[1]) - 1), text)
    return composed(text)
