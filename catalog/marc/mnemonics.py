"""The names in braces by which MARCMaker and MarcEdit write characters: `{dollar}`, `{acute}e`, `{E2}e`, `{U+0416}`."""

import re
import unicodedata
from html.entities import html5

from pymarc.marc8_mapping import CODESETS

_EXTENDED_LATIN = CODESETS[0x45]
# The names that HTML lacks or gives another meaning, by their byte in MARC-8.
_MARC8_NAMES = {
    "joiner": 0x8D, "nonjoin": 0x8E, "Ostrok": 0xA2, "softsign": 0xA7, "mlprime": 0xA7, "Ohorn": 0xAC, "Uhorn": 0xAD,
    "mlrhring": 0xAE, "alif": 0xAE, "mllhring": 0xB0, "ayn": 0xB0, "ostrok": 0xB2, "hardsign": 0xB7, "mlPrime": 0xB7,
    "ohorn": 0xBC, "uhorn": 0xBD, "scriptl": 0xC1, "phono": 0xC2,
    "hooka": 0xE0, "grave": 0xE1, "acute": 0xE2, "circ": 0xE3, "tilde": 0xE4, "macr": 0xE5, "breve": 0xE6, "dot": 0xE7,
    "uml": 0xE8, "diaer": 0xE8, "caron": 0xE9, "ring": 0xEA, "llig": 0xEB, "rlig": 0xEC, "rcommaa": 0xED, "dblac": 0xEE,
    "candra": 0xEF, "cedil": 0xF0, "ogon": 0xF1, "hookr": 0xF1, "dotb": 0xF2, "dbldotb": 0xF3, "ringb": 0xF4,
    "dblunder": 0xF5, "under": 0xF6, "commab": 0xF7, "hookl": 0xF7, "rcedil": 0xF8, "breveb": 0xF9, "ldbltil": 0xFA,
    "rdbltil": 0xFB, "commaa": 0xFE,
}  # fmt: skip
_CHARACTERS = {
    **{name: chr(_EXTENDED_LATIN[byte][0]) for name, byte in _MARC8_NAMES.items()},
    **{f"{byte:02X}": chr(code) for byte, (code, _is_diacritic) in _EXTENDED_LATIN.items() if byte >= 0x80},
    **{f"{byte:02X}": chr(byte) for byte in range(0x20, 0x7F)},
    **{"blank": " ", "space": " ", "esc": "\x1b", "1B": "\x1b", "pipe": "|", "hyphen": "-", "circb": "\u032d"},
    **{"spcirc": "^", "spgrave": "`", "sptilde": "~", "spundscr": "_", "asuper": "ª", "osuper": "º"},
}
_DIACRITICS = {name: character for name, character in _CHARACTERS.items() if unicodedata.combining(character)}
_NAME = r"\{(U\+[0-9A-Fa-f]{4,5}|\w{2,10})\}"
# As in MARC-8, a diacritic is named before its letter.
_MNEMONIC = re.compile(rf"((?:\{{(?:{'|'.join(_DIACRITICS)})\}}){{1,4}})(?:{_NAME}|([^{{]))|{_NAME}")
STANDARD = re.compile(rf"\{{(?:{'|'.join(_MARC8_NAMES)})\}}")


def decoded(text: str, unknown: list[str]) -> str:
    """Return the text with its mnemonics as characters. One that is not known stays, and is added to `unknown`."""
    if "{" not in text:
        return text

    def characters(match: re.Match[str]) -> str:
        diacritics, accented_name, letter, name = match.groups()
        if base := letter or _character(accented_name or name):
            marks = [_DIACRITICS[each] for each in re.findall(r"\w+", diacritics or "")]
            return unicodedata.normalize("NFC", base + "".join(marks)) if marks else base
        unknown.append(match[0])
        return match[0]

    return _MNEMONIC.sub(characters, text)


def _character(name: str) -> str | None:
    if name.startswith("U+"):
        return chr(int(name[2:], 16))
    if name in _DIACRITICS:
        return None
    if known := _CHARACTERS.get(name) or html5.get(f"{name};"):
        return known
    mark = _DIACRITICS.get(name[1:]) if name[0].isalpha() and name[1:].islower() else None  # `{scommab}`
    return unicodedata.normalize("NFC", name[0] + mark) if mark else None
