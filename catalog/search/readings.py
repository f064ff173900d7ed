"""Typed words as terms, in each way that a record may have written them. `*` ends a truncated word."""

import re
from collections.abc import Iterable, Sequence

from stdnum import isbn

from catalog.marc.folding import fold, word_groups, words_of
from catalog.marc.punctuation import readable
from catalog.search import terms
from catalog.search.conditions import Condition, Term, either, every

MOST_TERMS = 100

_NUMBER_LABEL = re.compile(r"\bis[sb]n(?:-l|-?1[03]\b)?[\s:]*(?=[0-9]{4}|[0-9]+[- ][0-9])")
_SPACED_NUMBER = re.compile(r"[0-9][0-9 .]*[0-9x]")
_STANDARD_LENGTHS = (8, 10, 13)
_PIECE = re.compile(f"({terms.HYPHENATED_NUMBER.pattern})(?![-*])|({terms.DOTTED_ACRONYM.pattern})")


# Found by any of its readings, and a reading by all of its terms.
Word = tuple[tuple[Term, ...], ...]


def found_in(word: Word, marks: Sequence[str]) -> Condition:
    """Return the condition that the word is in one of the indexes or subfields that have these marks."""
    return either(
        every(either(Term(mark + term.text, term.truncated) for mark in marks) for term in reading) for reading in word
    )


def term_count(words: Iterable[Word]) -> int:
    return sum(max(map(len, word)) for word in words)


def typed_words(text: str, *, as_typed: bool = False) -> list[Word]:
    """`as_typed` takes every word as a start."""
    folded = _NUMBER_LABEL.sub("", fold(readable(text))).strip()

    def word_terms(word: str, is_start: bool = as_typed) -> tuple[Term, ...]:
        return _word_terms(word, is_start)

    def readings(words: list[str], is_start: bool = as_typed) -> Word:
        """A number, an acronym or a word with an apostrophe, written as one word or as several."""
        joined = [word_terms(spelling, is_start) for spelling in _spellings("".join(words))]
        apart = (*(term for word in words[:-1] for term in word_terms(word)), *word_terms(words[-1], is_start))
        return tuple(dict.fromkeys([*joined, apart[:MOST_TERMS]]))

    if _SPACED_NUMBER.fullmatch(folded) and len("".join(words_of(folded))) in _STANDARD_LENGTHS:
        return [readings(words_of(folded))]
    found = [readings(words_of(match[0])) for match in _PIECE.finditer(folded)]
    stretches = _PIECE.sub(" ", folded).split("*")
    for place, stretch in enumerate(stretches, 1):
        starred = place < len(stretches) and bool(words_of(stretch[-1:]))
        groups = word_groups(terms.HYPHENATED_NUMBER.sub(lambda match: match[0].replace("-", ""), stretch))
        for number, words in enumerate(groups, 1):
            found.append(readings(words, as_typed or (starred and number == len(groups))))
    return list(dict.fromkeys(found))


def _spellings(word: str) -> list[str]:
    """An ISBN has ten digits or thirteen."""
    if len(word) not in (10, 13) or not word.isascii() or not word[:9].isdigit() or not isbn.is_valid(word):
        return [word]
    if len(word) == 10:
        return [word, isbn.to_isbn13(word)]
    return [word, isbn.to_isbn10(word).lower()] if word.startswith("978") else [word]


def _word_terms(word: str, is_start: bool) -> tuple[Term, ...]:
    found: list[Term] = []
    parts = terms.UNSPACED_RUN.split(word)
    for place, part in enumerate(parts):
        if place % 2:
            found += map(Term, terms.pairs(part) or [part])
        elif part and is_start and place == len(parts) - 1:
            found.append(Term(part[: terms.WORD_LENGTH], True))
        elif part:
            found.append(Term(part[: terms.WORD_LENGTH]))
    return tuple(dict.fromkeys(found))[:MOST_TERMS]
