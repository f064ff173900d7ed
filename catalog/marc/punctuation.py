"""Subfields as running text, with the punctuation that their table gives them."""

import re
from collections.abc import Iterable

from catalog.marc.record import Subfield
from catalog.marc.tables.rows import ZoneTable

VALUE_MARK = "…"  # where the value stands, in a punctuation that encloses it
_USUAL = ". "
_CODED_DATES = re.compile(r"\+\*[^+]*\+:([^:]*):?")


def readable(value: str) -> str:
    """Rameau stores a period as `+* 0500......- 1500......+:Moyen âge:`, which reads `Moyen âge`."""
    return _CODED_DATES.sub(r"\1", value) if "+*" in value else value


def punctuated(subfields: Iterable[Subfield], table: ZoneTable) -> str:
    text, previous = "", ""
    for code, value in subfields:
        if not (value := value.strip()):
            continue
        row = table.by_code.get(code)
        follows = row and previous and previous in row.follows
        pattern = (row.punctuation_following if follows else row.punctuation) if row else ""
        before, encloses, after = (pattern or _USUAL).partition(VALUE_MARK)
        if not text:
            before = before.lstrip(" .,;:/=+") if encloses else ""
        elif text.endswith("."):
            before = before.removeprefix(".")
        text, previous = f"{text}{before}{value}{after}", code
    return text
