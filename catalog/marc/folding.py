"""Text reduced to what a search compares: no case, accent, ligature, invisible character or filing bar."""

import re
import unicodedata

import regex

from catalog.marc.record import FILING_BAR

# Marks that readers leave out when they type, then the primes and half rings of transliterations.
# The vowel signs of Indic scripts and the voicing marks of kana tell words apart, and stay.
_IGNORED = re.compile(
    "[\u0300-\u036f\u0483-\u0489\u1ab0-\u1aff\u1dc0-\u1dff\ufe00-\ufe0f\ufe20-\ufe2f"
    "\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0610-\u061a\u0640\u064b-\u065f\u0670"
    "\u0088\u0089\u0098\u009c\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff"
    "\u02b9-\u02bb\u02bd-\u02bf]"
)
_FIRST_BYTE_OF_ACCENTS = b"\xcc"  # in UTF-8, of U+0300 to U+033F: all that most Latin text holds beyond ASCII
_SPELLINGS = {
    **{"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ħ": "h", "ı": "i"},
    **dict.fromkeys("’‘ʼ′", "'"),
    **dict.fromkeys("‐‒–—−", "-"),
}
_RESPELLED = re.compile(f"[{''.join(_SPELLINGS)}]")
_ASCII_SEPARATORS = bytes(code if chr(code).isalnum() else ord(" ") for code in range(256))
_WORD = regex.compile(r"[\p{L}\p{N}\p{M}]+")
_JOINED_WORDS = regex.compile(rf"""{_WORD.pattern}(?:['"]{{1,2}}{_WORD.pattern})*""")


def fold(text: str) -> str:
    text = text.replace(FILING_BAR, "").replace("`", "'").replace("´", "'")
    if text.isascii():
        return text.lower()
    text = unicodedata.normalize("NFKD", text)
    letters = text.encode("ascii", "ignore")
    if len(text) - len(letters) == text.encode(errors="replace").count(_FIRST_BYTE_OF_ACCENTS):
        return letters.decode().lower()
    text = _IGNORED.sub("", text).casefold()
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _RESPELLED.sub(lambda match: _SPELLINGS[match[0]], text))


def words_of(folded: str) -> list[str]:
    """The runs of letters and digits in folded text."""
    if folded.isascii():
        return folded.encode().translate(_ASCII_SEPARATORS).decode().split()
    return _WORD.findall(folded)


def word_groups(folded: str) -> list[list[str]]:
    """Return the words of folded text, with those that an apostrophe joins kept together: `gor'kii`, `ob"ekt`."""
    if "'" not in folded and '"' not in folded:
        return [[word] for word in words_of(folded)]
    return [words_of(group) for group in _JOINED_WORDS.findall(folded)]


def plain(text: str) -> str:
    """The folded words, with one space between them."""
    return " ".join(words_of(fold(text)))
