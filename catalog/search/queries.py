"""The query language. Any text is a query: what is not a named term is words. docs/search.md describes it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from catalog.marc.folding import fold
from catalog.marc.tables.rows import Index
from catalog.search import terms
from catalog.search.conditions import NOTHING, Condition, Term, either, every, without
from catalog.search.readings import MOST_TERMS, Word, found_in, term_count, typed_words

QUERY_LENGTH = 2_000
ZONE = "zone"
MINUS_SIGNS = "-‐‑–−"  # a word processor turns the first into one of the others

NAMES: dict[str, str] = {
    **dict.fromkeys(["titre", "title"], Index.TITLE),
    **dict.fromkeys(["auteur", "author"], Index.NAME),
    **dict.fromkeys(["sujet", "subject"], Index.SUBJECT),
    **dict.fromkeys(["editeur", "publisher"], Index.PUBLISHER),
    **dict.fromkeys(["collection", "series"], Index.SERIES),
    **dict.fromkeys(["numero", "number"], Index.NUMBER),
    **dict.fromkeys(["annee", "year"], Index.YEAR),
    **dict.fromkeys(["langue", "language"], Index.LANGUAGE),
    "note": Index.NOTE,
    "zone": ZONE,
}
EVERY_INDEX = tuple(terms.MARKS)

_NAME = re.compile(
    rf"(?<![\w$/{re.escape(MINUS_SIGNS)}])(?P<minus>[{re.escape(MINUS_SIGNS)}])?"
    r"(?:(?P<tag>[0-9A-Za-z]{3})(?:\$(?P<code>\S)|/(?P<indicator>[12]))"
    r"|(?P<name>(?:[^\W\d_]|[\u0300-\u036f]){4,14})):(?=\S)"
)
_VALUE = re.compile(r'"([^"]*)"(\*?)|«([^»]*)»(\*?)|“([^”]*)”(\*?)|(\S+)')
_YEARS = re.compile(r"([0-9]{1,4})?(?:(-|\.\.)([0-9]{1,4})?)?")
_TRUNCATED_YEAR = re.compile(r"([0-9]{1,4})\*")
_TAG = re.compile(r"([0-9]{1,2})(?:x{1,2}|\*)|[0-9a-z]{3}")
_LAST_YEAR = 9999


@dataclass
class Query:
    text: str = ""  # what is left once the named terms are taken out
    words: list[Word] = field(default_factory=list)
    required: list[Condition] = field(default_factory=list)
    excluded: list[Condition] = field(default_factory=list)
    title: str = ""  # the words that may be a whole title
    unreadable: list[str] = field(default_factory=list)  # named terms that no record can meet, as typed
    tags_read: list[str] = field(default_factory=list)  # the zones in whose subfields words are sought
    is_cut: bool = False  # too long to be read whole

    def __bool__(self) -> bool:
        return bool(self.words or self.required or self.excluded)

    def words_in(self, indexes: Sequence[str]) -> list[Condition]:
        return [found_in(word, [terms.MARKS[index] for index in indexes]) for word in self.words]

    def condition(self, also: Sequence[Condition], indexes: Sequence[str] = EVERY_INDEX) -> Condition:
        """Return what a hit must meet, with its plain words sought in these indexes."""
        kept = [*self.words_in(indexes), *self.required, *also]
        return without(kept, self.excluded) if self.excluded else every(kept)


def parse(text: str) -> Query:
    query = Query(is_cut=len(text) > QUERY_LENGTH)
    text, start, rest, room = text[:QUERY_LENGTH], 0, [], MOST_TERMS
    titles = []
    while named := _next_name(text, start):
        given = _VALUE.match(text, named.end())
        assert given
        value = "".join(filter(None, given.groups()))
        rest.append(text[start : named.start()])
        start = given.end()
        condition, cost = _named(named, value)
        if condition == NOTHING:
            query.unreadable.append(text[named.start() : start])
        if room <= 0:
            query.is_cut = True
            continue
        room -= cost
        (query.excluded if named["minus"] else query.required).append(condition)
        if named["code"]:
            query.tags_read.append(named["tag"])
        elif not named["minus"] and NAMES.get(fold(named["name"] or "")) == Index.TITLE:
            titles.append(value)
    query.text = " ".join([*rest, text[start:]]).strip()
    query.title = query.text or " ".join(titles)
    query.words, is_cut = _within(typed_words(query.text), room)
    query.is_cut |= is_cut
    return query


def named_term(name: str, value: str) -> str:
    """Return the term that seeks this text, whatever it holds, under this name."""
    value = " ".join(re.sub('["«»“”]', " ", value).split())
    return f'{name}:"{value}"' if " " in value or not value else f"{name}:{value}"


def _within(words: list[Word], room: int) -> tuple[list[Word], bool]:
    for place, word in enumerate(words):
        if room <= 0:
            return words[:place], True
        room -= term_count([word])
    return words, False


def _next_name(text: str, start: int) -> re.Match[str] | None:
    return next((each for each in _NAME.finditer(text, start) if each["tag"] or fold(each["name"]) in NAMES), None)


def _named(named: re.Match[str], value: str) -> tuple[Condition, int]:
    """Return the condition, and how many terms it counts for."""
    if named["indicator"]:
        value = " " if value in ("#", "_") else value
        term = Term(terms.indicator_term(named["tag"], int(named["indicator"]), value))
        return term if len(value) == 1 else NOTHING, 1
    if named["code"]:
        mark = terms.subfield_mark(named["tag"], named["code"])
        return (Term(mark, truncated=True), 1) if value == "*" else _words(value, mark)
    kind = NAMES[fold(named["name"])]
    if kind in terms.MARKS:
        return _words(value, terms.MARKS[kind])
    readers = {Index.YEAR: _years, Index.LANGUAGE: _language, ZONE: _zone}
    choices = [readers[kind](each.strip()) for each in fold(value).strip(",;.()").split(",")[:MOST_TERMS]]
    return NOTHING if NOTHING in choices else either(choices), len(choices)


def _words(value: str, mark: str) -> tuple[Condition, int]:
    words = typed_words(value)
    return every(found_in(word, [mark]) for word in words), term_count(words) or 1


def _language(code: str) -> Condition:
    return Term(terms.language_term(code)) if re.fullmatch("[a-z]{3}", code) else NOTHING


def _zone(tag: str) -> Condition:
    if not (match := _TAG.fullmatch(tag)):
        return NOTHING
    return Term(terms.zone_term(match[1] or tag), truncated=bool(match[1]))


def _years(text: str) -> Condition:
    if match := _TRUNCATED_YEAR.fullmatch(text):
        first, last = int(match[1].ljust(4, "0")), int(match[1].ljust(4, "9"))
    elif (match := _YEARS.fullmatch(text)) and (match[1] or match[3]):
        first, last = sorted([int(match[1] or 0), int(match[3] or _LAST_YEAR) if match[2] else int(match[1])])
    else:
        return NOTHING
    return either(Term(terms.period_term(digits)) for digits in _periods(first, last))


def _periods(first: int, last: int) -> Iterator[str]:
    """Yield the fewest centuries, decades and years that make up the span."""
    while first <= last:
        digits = next(count for count in (2, 1, 0) if first % 10**count == 0 and first + 10**count <= last + 1)
        yield f"{first:04d}"[: 4 - digits]
        first += 10**digits
