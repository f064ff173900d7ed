"""The words under which a value is found, beyond those that blanks and punctuation part."""

import re

from catalog.marc.folding import word_groups, words_of
from catalog.search import terms

# `frbnf344939710000009` and `cb34493971g` are both known as 34493971; `ocm01768474` as 01768474.
_NUMBER_AFTER_LETTERS = re.compile(r"\b[a-z]+(([0-9]{1,8})[0-9]*x?)")
# A pattern that starts with a plain character is found far more quickly than the whole one.
_HYPHEN_IN_NUMBER, _DOTS_IN_ACRONYM = re.compile(r"-[0-9x]").search, re.compile(r"\.[a-z]\.[a-z]").search


def other_spellings(folded: str) -> list[str]:
    """Return the words that an apostrophe, the hyphens of a number or the dots of an acronym part, each as one."""
    words = _without_apostrophes(folded) if "'" in folded or '"' in folded else []
    if "-" in folded and _HYPHEN_IN_NUMBER(folded):
        words += [number.replace("-", "") for number in terms.HYPHENATED_NUMBER.findall(folded)]
    if "." in folded and _DOTS_IN_ACRONYM(folded):
        words += [acronym.replace(".", "") for acronym in terms.DOTTED_ACRONYM.findall(folded)]
    return words


def _without_apostrophes(folded: str) -> list[str]:
    """`qur'an` gives `quran`. The first apostrophe may be an elision, so `d'o'neill` also gives `oneill`."""
    found = []
    for part in folded.split():
        if "'" in part or '"' in part:
            pieces = part.split("'")
            for group in [pieces] if all(map(str.isalnum, pieces)) else word_groups(part):
                found += ["".join(group[start:]) for start in range(min(2, len(group) - 1))]
    return found


def number_words(folded: str) -> list[str]:
    """The groups of a hyphenated number are no words of their own."""
    if "-" in folded:
        folded = terms.HYPHENATED_NUMBER.sub(lambda match: match[0].replace("-", ""), folded)
    return words_of(folded) + [digits for both in _NUMBER_AFTER_LETTERS.findall(folded) for digits in both]


def as_terms(words: list[str]) -> list[str]:
    """Cut short the words that are too long, and cut up those of scripts that are written with no spaces."""
    joined = "".join(words)
    is_spaced = joined.isascii() or not terms.UNSPACED_RUN.search(joined)
    if is_spaced and (len(joined) <= terms.WORD_LENGTH or max(map(len, words)) <= terms.WORD_LENGTH):
        return words
    found = []
    for word in words:
        for place, part in enumerate(terms.UNSPACED_RUN.split(word)):
            if place % 2:
                found += [*part, *terms.pairs(part)]
            elif part:
                found.append(part[: terms.WORD_LENGTH])
    return found
