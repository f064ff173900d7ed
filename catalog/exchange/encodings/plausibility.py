"""How unlike real text a decoding looks. The wrong eight-bit encoding leaves marks such as `SociØtØ` or `cafâe`.

A letter costs nothing for being foreign, since catalogues are full of romanisations. What costs is what hardly any
language writes: a diacritic on a letter that never takes it, a capital or a symbol inside a word, an undefined byte.
"""

import re
import unicodedata
from functools import lru_cache

ANOMALY = 4
_UNDEFINED_BYTE = 6
_MOST_JUDGED = 20_000  # characters of one text

_WORD_PUNCTUATION = "’‘´·–—…°ºªʻʼʹʺ«»“”\xa0\xad"
_JOINERS = "\u200c\u200d"
_COMMON_SIGNS = _WORD_PUNCTUATION + _JOINERS + "©®℗£€¥§¡¿„•×±½¼¾²³™♭♯′″\x98\x9c"
_FALSE_LETTERS = "ƒˆˇµﬁﬂ"

# For each diacritic, the letters that often take it in some language or romanisation, then those that seldom do.
_TAKEN_BY = {
    "\u0300": ("aeiouy", "nw"),  # grave
    "\u0301": ("aeiouycnsz", "gklmrwæø"),  # acute
    "\u0302": ("aeious", "cghjwyz"),  # circumflex
    "\u0303": ("aeiouyn", "glmq"),  # tilde
    "\u0304": ("aeiouy", "glnræ"),  # macron
    "\u0306": ("aeioug", ""),  # breve
    "\u0307": ("cegimnz", "afhkorsty"),  # dot above
    "\u0308": ("aeiouy", ""),  # diaeresis
    "\u0309": ("aeiouy", ""),  # hook
    "\u030a": ("au", ""),  # ring
    "\u030b": ("ou", ""),  # double acute
    "\u030c": ("cdeglnrstz", "ahijkou"),  # caron
    "\u0310": ("mn", "l"),  # candrabindu
    "\u0313": ("", "cgkpt"),  # comma above
    "\u0315": ("", "dlt"),  # comma to the right
    "\u031b": ("ou", ""),  # horn
    "\u031c": ("", "aceou"),  # left half ring below
    "\u0323": ("aeiouydhklmnrstvz", "bcg"),  # dot below
    "\u0324": ("", "dhlstuz"),  # diaeresis below
    "\u0325": ("lr", ""),  # ring below
    "\u0326": ("st", "gklnr"),  # comma below
    "\u0327": ("cgklnst", "dehrz"),  # cedilla
    "\u0328": ("aeiou", ""),  # ogonek
    "\u032e": ("h", ""),  # breve below
    "\u0331": ("dghklnrstz", "b"),  # macron below
    "\u0332": ("dghklnrstz", "aeioubcmp"),  # underline
    "\u0333": ("", "gh"),  # double underline
    "\u0360": ("intk", ""),  # double tilde
    "\u0361": ("intk", "dpz"),  # tie
}

_C = "[bcdfghjklmnpqrstvwxzçčďľňřšťžǧ]"
_V = "[aeiou]"
_EDGE = r"[\W\d]"
# What stands before a character, the character and what follows, and the cost. The first line that fits counts.
_SPELLINGS = (
    # MARC-8 and ISO 5426 keep their diacritics where Windows-1252 has these letters.
    ("", f"ã[eo](s|{_EDGE})|ão", 0),
    ("", "áe[cmrv]|âe|ã[aeiou]|å[aiou][^k]|òh|ðc|ë.ì", ANOMALY),
    (_EDGE, f"áa{_EDGE}", ANOMALY),
    ("ë.", "ì", ANOMALY),
    ("", "â[aiouy]|á[aeo]|å[aeiou]|è[aeiou]|ê[au]|æ[aiou]|çz|ùh|â[sz]|âc[aeiou\\W]|ã[cghjz]|éz[aiou]", 2),
    ("é[sz]", "é[ce]", 2),
    ("", "ée[bcdfghjklmnpqrtvzé]", 2),
    ("[eo]", "ß[aou]", 1),
    (_EDGE, f"[ðßìï]{_C}|[ðß]", ANOMALY),
    (f"{_V}|{_EDGE}", f"ò{_C}|é[csz]", 1),
    (_V, "än|[æø]", 2),
    # The other way round, the vowels of Windows-1252 become carons, or these letters.
    ("", "[ďťň][eiě]", ANOMALY),
    ("[^aeiouyáéíóúýěůsš]", "[ďťň]", 2),
    (f"[lmnrgjčšžňťď]|{_EDGE}{_C}", f"ř{_C}", ANOMALY),
    ("[lmnrgjčšžňťď]", "[řľǧ]", 2),
    ("[^bdfmnptv]", "ě", 2),
    ("", "þ[bcdfghklmnpstz]", ANOMALY),
    (r"\w", "þ", 2),
    ("[bcdhjklmnpstvz]", "[ðß]", 3),
    (_C, f"[ñđ]{_C}", ANOMALY),
    ("", r"[^\W½¼¾²³ºª]\d", 2),
    ("", "ÿ|œ[^uicdlmnst]|[ąęǫųį][aeiou]", 2),
    ("[ae]", "[ąęǫųį]", 2),
    ("", r"[℗♭♯][^\W\d]", 2),
    ("", "œ[^ui]|ĳ", 1),
    ("", "[čšž]h|ń[aeiou]|ȧ", 2),
    ("[bcdfghjkmnpqtvwxz]", f"ñ|[šžčř]{_EDGE}", 2),
    (_C, f"[ľǹṇḷṃḍṭṣẓḳṿ]({_C}|{_EDGE})", 2),
    (f"{_EDGE}{_C}", "[ṇṃḍẓḳṿ]", 2),
    # Mac Roman and CP850 have their letters where Windows-1252 has punctuation.
    (f"{_EDGE}[cdjlmnst]|qu", r"’\w", -1),
    (r"\w", f"’[st]{_EDGE}", -1),
    (r"[^\W\d]", r"[‘“”«»…´][^\W\d]", 3),
    (r"[^\W\d]", r"[–—’\xa0\xad][^\W\d]", 1),
    (f"{_EDGE}{_C}", f"[šž]{_C}", 2),
    (_EDGE, r"[âãäæçëìîïðñòõöùûüýþđıłœšž][^\w.]", ANOMALY),
    # So usual that they tip a balance.
    (_C, "é[^cz]", -1),
    ("i", "ón", -1),
)
_CLUSTER = re.compile(f"{_C}[^r\\Waeiouy]").fullmatch
_IRISH_PREFIX = re.compile(r"\W[hnt][ÉÍÓÚ]").match
_SPELLING_COSTS = [
    (re.compile(f"(?:{before})$").search, re.compile(rest).match, cost) for before, rest, cost in _SPELLINGS
]

# Each character to judge, amid the two before and the two after. No wrong encoding gives another script by chance.
_IN_CONTEXT = re.compile("[\x1b\x80-\u036f\u1e00-\u2dff\uf8ff-\ufb02\ufe20-\ufe23\ufffd](?<=(...))(?=(..))", re.DOTALL)
_SUBFIELD_CODE = re.compile(r"\x1f.|\$[a-z0-9]")


def oddness(text: str) -> tuple[int, int]:
    """The total, where 0 is ordinary, and how many characters were judged."""
    contexts = _IN_CONTEXT.findall(f"  {text[:_MOST_JUDGED]}  ")
    return sum(map(_oddness, contexts)), len(contexts)


@lru_cache(maxsize=20_000)
def _oddness(context: tuple[str, str]) -> int:
    before, character, after = _SUBFIELD_CODE.sub("  ", context[0][:2]), context[0][2], context[1]
    if character == "\ufffd":
        return _UNDEFINED_BYTE
    if _IRISH_PREFIX(before + character):
        return 0
    if unicodedata.combining(character):
        return _diacritic_cost(before, character, after)
    if character.isalpha() and character not in _WORD_PUNCTUATION:
        cost = _letter_cost(before[1], character, after)
    else:
        cost = _sign_cost(before[1], character, after[0])
    if cost >= ANOMALY:
        return cost
    start, rest = before.lower(), (character + after).lower()
    return cost + next((extra for ends, begins, extra in _SPELLING_COSTS if begins(rest) and ends(start)), 0)


def _sign_cost(before: str, sign: str, after: str) -> int:
    if sign == "\x1b" or (sign == "·" and after.isupper()) or "\u2500" <= sign <= "\u25a0":
        return ANOMALY
    if (_is_symbol(sign) or sign in "ªº") and (_is_symbol(before) or _is_symbol(after)):
        return ANOMALY
    if sign not in _COMMON_SIGNS:
        return ANOMALY if before.isalpha() or after.isalpha() else 2
    if (sign in "¿¡„£¥§©±" and before.isalpha()) or (sign in "℗©®™°ºª£€¥§±×½¼¾²³" + _JOINERS and "a" <= after <= "z"):
        return ANOMALY
    is_inside_word = before.isalpha() and after.isalpha()
    return ANOMALY if is_inside_word and sign not in _WORD_PUNCTUATION and sign not in _JOINERS else 0


def _is_symbol(character: str) -> bool:
    return ("\xa1" <= character <= "\xbf" or character in "†‡′″") and character not in _WORD_PUNCTUATION


def _letter_cost(before: str, letter: str, after: str) -> int:
    if letter in _FALSE_LETTERS or (letter == "ℓ" and (before.isalpha() or after[0].isalpha())):
        return ANOMALY
    if letter.isupper() and (before.islower() or before == "·" or (before.isupper() and after[0].islower())):
        return ANOMALY
    if after[0].isupper() and letter != "ß" and (letter.islower() or after[1].islower()):
        return ANOMALY
    if all("\xc0" <= character <= "\xff" for character in (before, letter, after[0])):
        return 2
    if letter == "ẗ" and before in "aā":  # how ISO 233 ends an Arabic word
        return 0
    if letter.isupper() and letter != "À" and not before.isalpha() and not after[0].isalpha() and after[0] != ".":
        return 2
    base, *marks = list(unicodedata.normalize("NFD", letter))
    return sum(_pair_cost(base, mark) for mark in marks)


def _diacritic_cost(before: str, mark: str, after: str) -> int:
    """The cost of a diacritic that Unicode has not composed with its letter."""
    if mark in "\ufe20\ufe22":
        return 0 if after[1] in "\ufe21\ufe23" else ANOMALY
    if mark in "\ufe21\ufe23":
        return 0 if before[0] in "\ufe20\ufe22" else ANOMALY
    letter = before[0] if unicodedata.combining(before[1]) else before[1]
    if letter > "\u036f" and letter.isalpha() and not "\u1e00" <= letter <= "\u1eff":
        return 0
    if not letter.isalpha():
        return _UNDEFINED_BYTE
    is_in_cluster = bool(_CLUSTER(before.lower()))
    return max(1, _pair_cost(unicodedata.normalize("NFD", letter)[0], mark)) + is_in_cluster


def _pair_cost(letter: str, mark: str) -> int:
    often, seldom = _TAKEN_BY.get(mark, ("", ""))
    return 0 if letter.lower() in often else 1 if letter.lower() in seldom else ANOMALY
