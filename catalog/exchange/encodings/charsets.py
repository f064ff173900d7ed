"""The encodings by name, and decoding in each."""

import codecs
import re

from catalog.exchange.encodings import iso5426, marc8

UTF8, UTF16, ISO5426, MARC8, WINDOWS = "utf-8", "utf-16", "iso5426", "marc-8", "windows-1252"
MAC, DOS = "mac-roman", "cp850"
ENCODINGS = {
    UTF8: "UTF-8",
    ISO5426: "ISO 5426",
    MARC8: "MARC-8",
    WINDOWS: "Windows-1252",
    UTF16: "UTF-16",
    MAC: "Mac Roman",
    DOS: "CP850 (DOS)",
}
# Some of those that are read on request, and never detected.
OTHER_CODE_PAGES = {
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp1253": "Windows-1253",
    "cp1254": "Windows-1254",
    "cp1255": "Windows-1255",
    "cp1256": "Windows-1256",
    "iso8859-2": "ISO 8859-2",
    "iso8859-15": "ISO 8859-15",
    "koi8-r": "KOI8-R",
    "gb18030": "GB 18030",
}
RARE = (MAC, DOS)
EIGHT_BIT = (ISO5426, MARC8, WINDOWS, *RARE)
# Before the name of an encoding: detect as usual, and use that one only for the records that leave a doubt.
IF_IN_DOUBT = "detect,"

_ALIASES = {"iso5426": ISO5426, "marc8": MARC8, "ansel": MARC8, "ansi": WINDOWS}
# As on the web, Latin-1 stands for the Windows superset that its files are really in.
_CODEC_ALIASES = {"cp1252": WINDOWS, "iso8859-1": WINDOWS, "utf-8-sig": UTF8, "ascii": UTF8}
_DECODERS = {ISO5426: iso5426.decode, MARC8: marc8.decode}
# Latin letters, diacritics and punctuation in UTF-8, or a word of another script. Eight-bit text hardly has these.
_UTF8_SIGN = re.compile(
    rb"[\xc2-\xc5\xcc][\x80-\xbf]|(?:\xe2\x80|\xe1[\xb8-\xbb]|\xef\xb8|\xed[\xa0-\xaf].\xed.)[\x80-\xbf]"
    rb"|(?:[\xce-\xdb][\x80-\xbf]){3}|(?:[\xe0-\xed][\x80-\xbf]{2}){2}"
)
SURROGATE_PAIR = re.compile(rb"\xed[\xa0-\xaf][\x80-\xbf]\xed[\xb0-\xbf][\x80-\xbf]")


def encoding_named(name: str) -> str:
    """The canonical name. Raises LookupError unless it is an encoding that a file of records can be in."""
    if alias := _ALIASES.get(re.sub(r"[\s_-]", "", name.lower())):
        return alias
    try:
        codec = codecs.lookup(name.strip()).name
    except ValueError:
        raise LookupError(name) from None
    if not re.match(r"utf-(8|16|32)|ascii|iso8859|cp\d|mac-|koi8|euc|gb|big5|shift", codec):
        raise LookupError(name)
    return _CODEC_ALIASES.get(codec, codec)


def label(encoding: str) -> str:
    return ENCODINGS.get(encoding) or OTHER_CODE_PAGES.get(encoding, encoding)


def is_bibliographic(encoding: str) -> bool:
    """Say whether this is one of the library encodings, for which Python has no codec."""
    return encoding in _DECODERS


def decode(data: bytes, encoding: str, errors: str = "strict") -> str:
    return _DECODERS[encoding](data, errors) if encoding in _DECODERS else data.decode(encoding, errors)


def without_cesu8(data: bytes) -> bytes:
    """Java and Oracle write a character beyond U+FFFF as two halves (CESU-8), from which nothing is missing."""

    def joined(pair: re.Match[bytes]) -> bytes:
        return pair[0].decode(UTF8, "surrogatepass").encode(UTF16, "surrogatepass").decode(UTF16).encode()

    return SURROGATE_PAIR.sub(joined, data)


def is_mostly_utf8(data: bytes) -> bool:
    """Say whether this is UTF-8 with some damage, in which case no other encoding must be tried."""
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * damaged


def shows_utf8(data: bytes) -> bool:
    """True if sequences that only UTF-8 has are too many, among the damage, to be there by chance."""
    signs = len(_UTF8_SIGN.findall(data))
    return bool(signs) and 4 * signs >= data.decode("utf-8", "replace").count("\ufffd")
