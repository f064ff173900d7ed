"""Which script a text is written in, by the Unicode script of its letters."""

import re

import regex

LATIN = "Latn"
HAN = "Hani"
OTHER = "Zzzz"

# ISO 15924 codes.
_SCRIPTS = (
    *("Arab", "Armn", "Beng", "Cyrl", "Deva", "Egyp", "Ethi", "Geor", "Grek", "Gujr", "Guru", "Hang", HAN, "Hebr"),
    *("Hira", "Kana", "Khmr", "Knda", "Laoo", "Mlym", "Mong", "Mymr", "Orya", "Sinh", "Syrc", "Taml", "Telu"),
    *("Thai", "Tibt", LATIN),
)
_KANA = ("Hira", "Kana")

# Modifier letters (ʿ ʹ ー) are of the Common script, so they count on neither side.
_LETTER = r"[\p{L}--\p{Script=Common}--\p{Script=Inherited}]"
_RUNS = regex.compile(
    "|".join([*(rf"(?P<{code}>[\p{{L}}&&\p{{Script={code}}}]+)" for code in _SCRIPTS), f"(?P<{OTHER}>{_LETTER})"]),
    regex.VERSION1,
)
_BEYOND_LATIN_BLOCKS = re.compile("[^\x00-\u02e9\u02ec-\u036f\u1e00-\u1eff\u2000-\u206f]")


def script_of(text: str) -> str | None:
    """The ISO 15924 code of the script with most letters; `Zzzz` for one not listed here; None with no letter."""
    counts = _letter_counts(text)
    # Japanese is catalogued as Han as soon as it mixes its scripts; Korean with hanja stays Hangul.
    japanese = [code for code in (HAN, *_KANA) if code in counts]
    if len(japanese) > 1:
        counts[HAN] = sum([counts.pop(code) for code in japanese])
    if HAN in counts and "Hang" in counts:
        counts["Hang"] += counts.pop(HAN)
    # A tie goes to the script that has to be declared.
    return max(counts, key=lambda code: (counts[code], code != LATIN), default=None)


def is_mostly_non_latin(text: str) -> bool:
    if text.isascii() or not _BEYOND_LATIN_BLOCKS.search(text):
        return False
    counts = _letter_counts(text)
    return counts.pop(LATIN, 0) < sum(counts.values())


def _letter_counts(text: str) -> dict[str, int]:
    counts: dict[str, int] = {}
    for run in _RUNS.finditer(text):
        code = run.lastgroup or OTHER
        counts[code] = counts.get(code, 0) + len(run[0])
    return counts
