"""The spelling of terms, shared by the index and by queries.

Words are cut here and not by the database, so that SQLite and PostgreSQL find the same records. No word holds `_`:
a term that ends with it is the start of a word, and one that starts with it is a fact about the record.
"""

import re
import zlib
from itertools import accumulate

import regex

WORD_LENGTH = 60
PREFIX_LENGTH = 20
HAS_ERRORS = "_errors"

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


def prefix_terms(word: str) -> list[str]:
    return [f"{start}_" for start in accumulate(word[:PREFIX_LENGTH])]


def fact_term(name: str, value: str) -> str:
    """Hexadecimal, since the code of a type is whatever an administrator typed."""
    return f"_{name}_{value[:WORD_LENGTH].encode(errors='replace').hex()}"


def kind_term(is_authority: bool) -> str:
    return "_authority" if is_authority else "_bibliographic"


def whole_title_term(plain_title: str) -> str:
    """Only ranks hits, so two titles may share one."""
    return f"_title_{zlib.crc32(plain_title.encode()):x}"
