"""The check digits of standard numbers."""

import re
from collections.abc import Callable
from itertools import accumulate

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
    return number is not None and (_is_plainly_right(number[0], kind) or _CHECKS[kind](number[0]))


def _is_plainly_right(number: str, kind: str) -> bool:
    """Accept the usual ISBN or EAN in a tenth of the time that `stdnum` takes. That library judges all the others."""
    digits = number.replace("-", "").rstrip()
    if not digits.isdigit():
        return False
    if len(digits) == 13 and (kind == CheckDigit.EAN or (kind == CheckDigit.ISBN and digits[:3] in ("978", "979"))):
        return (sum(map(int, digits[::2])) + 3 * sum(map(int, digits[1::2]))) % 10 == 0
    return len(digits) == 10 and kind == CheckDigit.ISBN and sum(accumulate(map(int, digits))) % 11 == 0
