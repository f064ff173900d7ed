"""ISO 9:1995 for Cyrillic and ISO 843:1997 (type 1) for Greek. Only words of the script asked for are touched."""

import unicodedata
from collections.abc import Callable

import regex


def _table(pairs: str) -> dict[str, str]:
    """Each word is one letter followed by its Latin form."""
    return {pair[0]: pair[1:] for pair in pairs.split()}


_ISO_9_LOWER = _table(
    # Slavic languages
    "аa бb вv гg ґg̀ дd ѓǵ ђđ еe ёë єê жž зz ѕẑ иi іì їï йj јǰ кk лl љl̂ мm нn њn̂ оo пp рr сs тt ќḱ ћć уu ўŭ фf хh"
    " цc чč џd̂ шš щŝ ъʺ ыy ьʹ эè юû яâ ѣě ѫǎ ѳf̀ ѵỳ"
    # Other languages
    " ӓä ӑă ӕæ әa̋ ҕğ ғġ ӗĕ ҽc̆ ҿç̆ ӂz̆ ӝz̄ җž̧ ӟz̈ ӡź ӣī ӥî қķ ҟk̄ ңņ ҥṅ ӧö өô ҧṕ ҫş ҭţ ӱü ӳű ӯū үù ҳḩ һḥ ҵc̄ ӵc̈ ҷç ӹÿ ҩò"
)
_ISO_9 = str.maketrans(
    _ISO_9_LOWER | {letter.upper(): latin.upper() for letter, latin in _ISO_9_LOWER.items()} | {"Ӏ": "‡", "ӏ": "‡"}
)

_ISO_843 = _table("αa βv γg δd εe ζz ηī θth ιi κk λl μm νn ξx οo πp ρr σs ςs ϲs τt υy φf χch ψps ωō ϝw ϳj ϐv ϑth ϕf")
_ROUGH_BREATHING = "\u0314"
_DIAERESIS = "\u0308"
# The smooth breathing is not written, the perispomeni is a circumflex and the iota subscript a cedilla.
_GREEK_MARKS = str.maketrans({"\u0313": "", _ROUGH_BREATHING: "", "\u0342": "\u0302", "\u0345": "\u0327"})
_LETTER_AND_MARKS = regex.compile(r"(\P{M})(\p{M}*)")


def _cyrillic(word: str) -> str:
    return "".join(_cyrillic_letter(letter) for letter in unicodedata.normalize("NFC", word))


def _cyrillic_letter(letter: str) -> str:
    """A letter that the table lacks may be one that it has, with an accent (ѝ)."""
    return (letter if ord(letter) in _ISO_9 else unicodedata.normalize("NFD", letter)).translate(_ISO_9)


def _greek(word: str) -> str:
    letters = _LETTER_AND_MARKS.findall(unicodedata.normalize("NFD", word))
    parts: list[str] = []
    for index, (letter, marks) in enumerate(letters):
        latin = _ISO_843.get(letter.lower(), letter)
        if letter in "υΥ" and index and _DIAERESIS not in marks and _opens_diphthong(*letters[index - 1]):
            latin = "u"
        parts.append((latin.upper() if letter.isupper() else latin) + marks.translate(_GREEK_MARKS))
        if _ROUGH_BREATHING in marks:
            # After a rho; before a vowel, or before the diphthong whose second vowel bears it.
            position = len(parts) if letter in "ρΡ" else 0 if index == 1 else len(parts) - 1
            parts.insert(position, "h")
    return _cased_like(parts, [letter for letter, _ in letters])


def _opens_diphthong(letter: str, marks: str) -> bool:
    """A diphthong bears its accent on the second vowel, so an accent on the first one parts them."""
    return letter.lower() in "αεο" and not marks


def _cased_like(parts: list[str], letters: list[str]) -> str:
    """Θ is `Th` in Θεός and `TH` in ΘΕΟΣ."""
    word = "".join(parts)
    if len(letters) > 1 and all(letter.isupper() for letter in letters):
        return word.upper()
    if letters[0].isupper() and not any(letter.isupper() for letter in letters[1:]):
        return word.capitalize()
    return word


def _words(script: str) -> regex.Pattern[str]:
    return regex.compile(rf"(?:[\p{{L}}&&\p{{Script={script}}}]\p{{M}}*)+", regex.VERSION1)


_SYSTEMS: dict[str, tuple[regex.Pattern[str], Callable[[str], str]]] = {
    "Cyrl": (_words("Cyrl"), _cyrillic),
    "Grek": (_words("Grek"), _greek),
}


def transliterate(text: str, script: str) -> str | None:
    """`text` with its words in `script` (ISO 15924) put into Latin letters; None if no system is known for it."""
    if script not in _SYSTEMS:
        return None
    words, convert = _SYSTEMS[script]
    return words.sub(lambda word: unicodedata.normalize("NFC", convert(word[0])), text)
