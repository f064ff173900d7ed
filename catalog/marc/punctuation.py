"""Subfields as running text, with the punctuation that their table gives them."""

import re
from collections.abc import Iterable

from catalog.marc.record import Subfield
from catalog.marc.tables.rows import ZoneTable

VALUE_MARK = "…"  # where the value stands, in a punctuation that encloses it
AREA_SEPARATOR = ". - "
CODED_DATES_MARK = "+*"
_USUAL = ". "
_SEPARATING = " .,;:/=+"
_LEADING_ON = " ,;:/=+"
_BRACKETS = {"(": ")", "[": "]"}
_CODED_DATES = re.compile(r"\+\*[^+]*\+:([^:]*):?")


def readable(value: str) -> str:
    """Rameau stores a period as `+* 0500......- 1500......+:Moyen âge:`, which reads `Moyen âge`."""
    return _CODED_DATES.sub(r"\1", value) if CODED_DATES_MARK in value else value


def punctuated(subfields: Iterable[Subfield], table: ZoneTable, *, stores_punctuation: bool = False) -> str:
    """Join the subfields. With `stores_punctuation`, as in MARC 21, only the signs that the values lack are added."""
    pieces: list[str] = []
    previous = ""
    for code, value in subfields:
        if not (value := value.strip()):
            continue
        row = table.by_code.get(code)
        follows = row and previous and previous in row.follows
        pattern = (row.punctuation_following if follows else row.punctuation) if row else ""
        before, encloses, after = (pattern or (" " if stores_punctuation else _USUAL)).partition(VALUE_MARK)
        if _BRACKETS.get(before[-1:]) == after and _is_bracketed(value, before[-1], stores_punctuation):
            before, after = before[:-1], ""
        elif after == "-" == value[-1]:
            after = ""
        if not pieces:
            before = before.removeprefix(AREA_SEPARATOR).lstrip(_SEPARATING) if encloses else ""
        elif stores_punctuation and pieces[-1][-1] in ",;:/=+" and not before.startswith(AREA_SEPARATOR):
            before = " " + before.lstrip(_SEPARATING)
        else:
            before = sign_after(pieces[-1], before)
        if stores_punctuation and after:
            value = value.rstrip(_LEADING_ON) or value
        pieces.append(f"{before}{value}{after}")
        previous = code
    text = "".join(pieces)
    return text.rstrip(_LEADING_ON) if stores_punctuation else text


def _is_bracketed(value: str, bracket: str, stores_punctuation: bool) -> bool:
    """Where punctuation is stored, one pair of brackets may span several subfields."""
    starts, ends = value.startswith(bracket), value.rstrip(_SEPARATING).endswith(_BRACKETS[bracket])
    return starts or ends if stores_punctuation else starts and ends


def sign_after(text: str, sign: str) -> str:
    """Return the sign as it is written after this text, which may end with its full stop or its comma already."""
    if sign == AREA_SEPARATOR and text.endswith((":", ";", ",")):
        return sign[1:]
    return sign[1:] if sign.startswith((".", ",")) and text.endswith(sign[0]) else sign
