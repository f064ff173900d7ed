"""The spelling of terms, shared by the index and by queries.

Words are cut here and not by the database, so that SQLite and PostgreSQL find the same records. No word holds `_`:
a term that ends with it is the start of a word, and one that starts with it is a fact about the record, or a word
behind the mark of its index (`_t_monde`) or of its subfield (`_245a_monde`).
"""

import re
import zlib
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate

import regex

from catalog.marc.tables.rows import Index

WORD_LENGTH = 60
PREFIX_LENGTH = 20
HAS_ERRORS = "_errors"
# An entry of release 0.1.0 lacks it, and knows too little to say what its record does not have.
COMPLETE = "_complete"

# The words of such an entry have no mark, so they are still found until it is derived again.
MARKS: dict[str, str] = {
    Index.TITLE: "_t_",
    Index.NAME: "_a_",
    Index.SUBJECT: "_s_",
    Index.PUBLISHER: "_p_",
    Index.SERIES: "_c_",
    Index.NUMBER: "_i_",
    Index.NOTE: "_n_",
    Index.OTHER: "",
}

# `1234-567x`, `978-2-07-036822-8`
HYPHENATED_NUMBER = re.compile(r"\b[0-9]+(?:-[0-9]+)*-[0-9]*[0-9x]\b")
# `s.n.c.f.`
DOTTED_ACRONYM = re.compile(r"\b(?:[a-z]\.){2,}[a-z]\b")
# Scripts written with no space between words are indexed by characters and by pairs of characters.
UNSPACED_RUN = regex.compile(
    r"([\p{Han}\p{Hiragana}\p{Katakana}ー\p{Hangul}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tibetan}]+)"
)


def pairs(run: str) -> list[str]:
    return [run[start : start + 2] for start in range(len(run) - 1)]


def prefix_term(start: str) -> str:
    return f"{start[:PREFIX_LENGTH]}_"


def prefix_terms(words: Iterable[str]) -> str:
    """Return a term for each start of each word, with a space before it."""
    starts = set().union(*[accumulate(word[:PREFIX_LENGTH]) for word in words])
    return f" {'_ '.join(sorted(starts))}_" if starts else ""


def fact_term(name: str, value: str) -> str:
    """Return the term for a fact such as a type. It is hexadecimal, since a type's code may be any text."""
    return f"_{name}_{value[:WORD_LENGTH].encode(errors='replace').hex()}"


def _spelt(code: str) -> str:
    """A tag, a code or an indicator may be any character in a faulty record."""
    code = code[:8].lower()
    return code if code.isascii() and code.isalnum() else "x" + code.encode(errors="replace").hex()


def subfield_mark(tag: str, code: str) -> str:
    return f"_{_spelt(tag)}{_spelt(code)}_"


def zone_term(tag: str) -> str:
    return f"_z{_spelt(tag)}"


def indicator_term(tag: str, number: int, value: str) -> str:
    return f"_{number}{_spelt(tag)}{_spelt(value)}"


def language_term(code: str) -> str:
    return f"_l{_spelt(code)}"


def period_term(digits: str) -> str:
    """The four digits of a year, the first three for its decade, or the first two for its century."""
    return f"_y{digits}"


@lru_cache(maxsize=1024)
def year_terms(year: int) -> str:
    return " ".join(period_term(f"{year:04d}"[:length]) for length in (4, 3, 2))


def kind_term(is_authority: bool) -> str:
    return "_authority" if is_authority else "_bibliographic"


def whole_title_term(plain_title: str) -> str:
    """Return a term for the whole title. It serves only to rank hits, so two titles may share one."""
    return f"_title_{zlib.crc32(plain_title.encode()):x}"
