"""All that the search keeps of one record. An import spends much of its time here, hence the single pass."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Protocol

import msgspec

from catalog.marc.folding import fold, plain, words_of
from catalog.marc.punctuation import CODED_DATES_MARK, readable
from catalog.marc.record import FILING_BAR, IDENTIFIER_TAG, MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import Index
from catalog.models import Record
from catalog.search import terms
from catalog.search.plans import Plans, plans_of
from catalog.search.titles import variant_forms
from catalog.search.words import as_terms, number_words, other_spellings

# A tsvector holds under 1 MB, with up to six bytes of its own for each term.
ENTRY_BYTES = 600_000
NO_AUTHOR = "\U0010fffd"

_AUTHOR_LENGTH = 60
_MOST_LANGUAGES = 50
_BETWEEN = "\x1f"
_BAR_INSIDE_WORD = re.compile(rf"\w{re.escape(FILING_BAR)}\w")
_SEPARATORS = bytes(code if code > 127 or chr(code).isalnum() or chr(code) == _BETWEEN else 32 for code in range(256))
_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}(?![0-9])")
_CODED_YEAR = re.compile(r"(?!9999|0000)[0-9]{4}")
_LANGUAGE = re.compile(r"[a-z]{3}")
_NUMBER_MARK = f" {terms.MARKS[Index.NUMBER]}"
_TITLE, _NAME, _NUMBER, _LINKED = Index.TITLE.value, Index.NAME.value, Index.NUMBER.value, Index.LINKED.value
_YEAR_INDEX, _LANGUAGE_INDEX = Index.YEAR.value, Index.LANGUAGE.value


class Described(Protocol):
    """The columns of a record."""

    format_code: str
    is_authority: bool
    document_type: str
    record_type: str
    title: str
    sort_title: str


class IndexEntry(msgspec.Struct):
    terms: str
    year: int  # 0: not known
    languages: str
    author: str
    variants: dict[str, str]  # by the key under which each files


def entry(record: Described, marc: MarcRecord, definitions: Definitions) -> IndexEntry:
    """The record's columns are derived already. Whether it has errors depends on the catalogue, and is left out."""
    plans = plans_of(definitions, record.record_type)
    folded_values, cut_values = _folded_values(marc)
    indexed: list[str] = []
    placed: list[str] = []
    languages: list[str] = []
    title_zones = []
    coded_year = printed_year = author = ""
    for zone in marc.zones:
        tag, indicators, subfields, control_value = zone
        plan = plans[tag, indicators]
        if plan.index == _LINKED and subfields:
            plan = plans[tag, indicators, subfields[0][1][:3]]
        elif plan.index == _TITLE:
            title_zones.append(zone)
        indexed.append(plan.facts)
        if control_value:
            if mark := plan[""].index_mark:
                indexed += _control_terms(mark, control_value)
            if tag in plans.dates and _CODED_YEAR.fullmatch(control_value[plans.dates[tag]]):
                coded_year = control_value[plans.dates[tag]]
            if tag in plans.languages:
                languages += _LANGUAGE.findall(control_value[plans.languages[tag]].lower())
        names_author = not author and plan.index == _NAME
        for code, value in subfields:
            folded, cut = next(folded_values), next(cut_values)
            own_mark, mark, index = plan[code]
            if index == _NUMBER:
                words = as_terms(number_words(folded))
            else:
                is_ascii = cut.isascii()
                words = cut.split() if is_ascii else words_of(folded)
                if index:
                    if names_author and index == _NAME:
                        author += " ".join(words) + " "
                    elif index == _YEAR_INDEX:
                        printed_year = printed_year or next(iter(_YEAR.findall(folded)), "")
                    elif index == _LANGUAGE_INDEX:
                        words = _LANGUAGE.findall(folded)
                        languages += words
                    if cut != folded and ("'" in folded or "-" in folded or "." in folded or '"' in folded):
                        words += other_spellings(folded)
                    if FILING_BAR in value and _BAR_INSIDE_WORD.search(value):
                        words += words_of(fold(value.replace(FILING_BAR, " ")))
                if not is_ascii or len(cut) > terms.WORD_LENGTH:
                    words = as_terms(words)
            if words:
                if mark:
                    indexed += mark, mark.join(words)
                if own_mark:
                    placed += own_mark, own_mark.join(words)
    year = int(coded_year or printed_year or 0)
    languages = list(dict.fromkeys(languages))[:_MOST_LANGUAGES]
    head = [
        _facts(record.is_authority, record.format_code, record.document_type, record.record_type),
        *([terms.year_terms(year)] if year else []),
        *map(terms.language_term, languages),
        *map(terms.whole_title_term, dict.fromkeys([record.sort_title, plain(record.title)])),
    ]
    found = "".join(indexed)
    if not _indexes_identifier(plans):
        found = identifier_terms(marc.identifier or "") + found
    if record.is_authority:
        found += _starts_of_words(found)
    text = _within_bounds(" ".join(head) + found + "".join(placed))
    variants = variant_forms(marc, definitions, title_zones, record.sort_title)
    return IndexEntry(text, year, " ".join(languages), author[:_AUTHOR_LENGTH].strip() or NO_AUTHOR, variants)


def words_found(marc: MarcRecord, definitions: Definitions) -> set[str]:
    """Return the words that find these zones in some index, whichever it is."""
    record_type = definitions.record_type_of(marc.guide)
    return set(_ALL_WORDS(entry(Record(record_type=record_type.code if record_type else ""), marc, definitions).terms))


def identifier_terms(identifier: str) -> str:
    return "".join(_control_terms(_NUMBER_MARK, identifier))


def _folded_values(marc: MarcRecord) -> tuple[Iterator[str], Iterator[str]]:
    """Return each subfield folded, then with blanks for its ASCII punctuation. One call for all costs far less."""
    values = [value for zone in marc.zones for _code, value in zone.subfields]
    text = _BETWEEN.join(values)
    if text.count(_BETWEEN) >= len(values) or CODED_DATES_MARK in text:
        text = _BETWEEN.join([readable(value).replace(_BETWEEN, " ") for value in values])
    folded = fold(text)
    cut = folded.encode(errors="replace").translate(_SEPARATORS).decode()
    return iter(folded.split(_BETWEEN)), iter(cut.split(_BETWEEN))


def _control_terms(mark: str, value: str) -> list[str]:
    words = as_terms(number_words(fold(value)))
    return [mark, mark.join(words)] if words else []


def _indexes_identifier(plans: Plans) -> bool:
    return plans[IDENTIFIER_TAG, ""].index == _NUMBER


def _finder_of_words(indexes: Iterable[str]) -> Callable[[str], list[str]]:
    return re.compile(f" (?:{'|'.join(terms.MARKS[index] for index in indexes)})([^_ ]+)").findall


_ALL_WORDS, _PICKED_WORDS = _finder_of_words(terms.MARKS), _finder_of_words(terms.MARKS.keys() - {Index.NOTE})


def _starts_of_words(indexed: str) -> str:
    """Stored one by one for the pickers, because both databases read every hit of a prefix before giving the first."""
    words = set(_PICKED_WORDS(indexed))
    return terms.prefix_terms([word for word in words if word.isascii() or not terms.UNSPACED_RUN.match(word)])


def _within_bounds(text: str) -> str:
    if len(text) * 4 <= ENTRY_BYTES:
        return text
    distinct = " ".join(dict.fromkeys(text.split())).encode()
    return (distinct if len(distinct) <= ENTRY_BYTES else distinct[:ENTRY_BYTES].rpartition(b" ")[0]).decode()


@lru_cache(maxsize=512)
def _facts(is_authority: bool, format_code: str, document_type: str, record_type: str) -> str:
    """The kind comes first: PostgreSQL's `is_authority` column reads it there."""
    facts = {"format": format_code, "document": document_type, "record": record_type}
    spelt = (terms.fact_term(name, value) for name, value in facts.items())
    return " ".join([terms.kind_term(is_authority), terms.COMPLETE, *spelt])
