"""How unlike real text a decoding looks. The wrong eight-bit encoding leaves marks such as `SociØtØ` or `cafâe`."""

import re
import unicodedata
from functools import lru_cache

_COMMON = frozenset("àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ")
_WORD_PUNCTUATION = frozenset("’‘´·–—…°ºªʻʼʹʺ«»“”\xa0\xad")
_COMMON_SIGNS = _WORD_PUNCTUATION | frozenset("©®℗£€§¡¿„•×½¼¾²³™♭♯\x98\x9c")
_FALSE_LETTERS = frozenset("ƒˆˇ")
_VOWELS = frozenset("aeiou")
_ANOMALY = 4

# Each non-ASCII character, with one character before it and two after.
_IN_CONTEXT = re.compile(r"[^\x00-\x7f](?<=(.)(.))(?=(.)(.))", re.DOTALL)
_SUBFIELD_CODE = re.compile(r"[\x1f$][a-z0-9]")


def oddness(text: str) -> tuple[int, int]:
    """The total, where 0 is ordinary, and how many characters were judged."""
    contexts = _IN_CONTEXT.findall(f" {_SUBFIELD_CODE.sub(' ', text)}  ")
    return sum(map(_oddness, contexts)), len(contexts)


@lru_cache(maxsize=20_000)
def _oddness(context: tuple[str, str, str, str]) -> int:
    before, character, after, _next = context
    if character in _FALSE_LETTERS or (character == "·" and after.isupper()):
        return _ANOMALY
    if _is_symbol(character) and (_is_symbol(before) or _is_symbol(after)):
        return _ANOMALY
    if (character in "¿¡" and before.isalpha()) or (character in "ªº" and _is_symbol(before)):
        return _ANOMALY
    if character in _COMMON_SIGNS:
        inside_word = after.isalpha() and (before.isalpha() or character in "℗©")
        return _ANOMALY if inside_word and character not in _WORD_PUNCTUATION else 0
    if unicodedata.combining(character):
        return 0 if (before, character) == (" ", "\u030a") else 3  # the BnF writes the degree sign so
    if not character.isalpha():
        return _ANOMALY if before.isalpha() or after.isalpha() else 2
    if not unicodedata.name(character, "").startswith("LATIN"):
        return _ANOMALY if character == "µ" else 0  # otherwise reached through an escape sequence, never by chance
    return _rarity(character.lower()) + _misplacement(*context)


def _is_symbol(character: str) -> bool:
    return "\xa1" <= character <= "\xbf" and character not in _WORD_PUNCTUATION


def _rarity(letter: str) -> int:
    if letter in _COMMON:
        return 0
    return 1 if "\u0100" <= letter <= "\u017f" else 2


def _misplacement(before: str, letter: str, after: str, following: str) -> int:
    if letter.isupper() and (before.islower() or before == "·" or (before.isupper() and after.islower())):
        return _ANOMALY
    if after.isupper() and letter != "ß" and (letter.islower() or following.islower()):
        return _ANOMALY
    if all("\xc0" <= character <= "\xff" for character in (before, letter, after)):
        return _ANOMALY
    # These are where ISO 5426 and MARC-8 keep their commonest diacritics, which go before a vowel.
    letter, after = letter.lower(), after.lower()
    if letter + after in ("ão", "ãe"):
        return 2 if following.isalpha() and following != "s" else 0
    if letter in "áâãåè" and after in _VOWELS:
        return 2
    return 2 if letter == "ä" and before in _VOWELS else 0
