"""The check digits of standard numbers."""

import re
from collections.abc import Callable

from stdnum import ean, isbn, ismn, issn

from catalog.marc.tables.rows import CheckDigit

# What follows the number, such as "(pbk.)", is a qualifier. An ISMN of before 2008 starts with M.
_LEADING_NUMBER = re.compile(r"\s*(?:M[ -]?)?[0-9][0-9 -]*[Xx]?")


def _is_bar_code(number: str) -> bool:
    """A scanner may add the two or five digits of the small code beside it."""
    digits = number.replace(" ", "").replace("-", "")
    return ean.is_valid(digits[:13] if len(digits) in (15, 18) else digits)


_CHECKS: dict[str, Callable[[str], bool]] = {
    CheckDigit.ISSN: issn.is_valid,
    CheckDigit.ISBN: isbn.is_valid,
    CheckDigit.ISMN: ismn.is_valid,
    CheckDigit.EAN: _is_bar_code,
}


def has_right_check_digit(text: str, kind: str) -> bool:
    number = _LEADING_NUMBER.match(text)
    return number is not None and _CHECKS[kind](number[0])
