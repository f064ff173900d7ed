"""The terms of a record, as its zone definitions call for them, and their place in the index."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from django.db import connection

from catalog.marc.folding import fold, plain, word_groups, words_of
from catalog.marc.headings import name_tags, tag_fits
from catalog.marc.record import FILING_BAR, MarcRecord
from catalog.marc.tables.definitions import Definitions, cached_on_definitions
from catalog.marc.tables.rows import Index, ZoneTable
from catalog.models import Record, SearchEntry
from catalog.search import terms

# A tsvector holds under 1 MB, and a character takes up to four bytes.
ENTRY_LENGTH = 200_000

_ROWS_IN_STATEMENT = 1_000
_LETTERS = "abcdefghijklmnopqrstuvwxyz"
# `frbnf344939710000009` and `cb34493971g` are both known as 34493971; `ocm01768474` as 01768474.
_NUMBER_AFTER_LETTERS = re.compile(r"\b[a-z]+(([0-9]{1,8})[0-9]*x?)")
_BAR_INSIDE_WORD = re.compile(rf"\w{re.escape(FILING_BAR)}\w")


class _Indexed(NamedTuple):
    codes: frozenset[str]
    is_number: bool


def index_records(entries: Sequence[tuple[Record, MarcRecord]], formats: Mapping[str, Definitions]) -> None:
    """Enter saved records, whose columns are derived already, or take them out if they are in the bin."""
    rows = sorted(
        (record.pk, entry_of(record, marc, formats[record.format_code]))
        for record, marc in entries
        if record.deleted_at is None
    )
    table = SearchEntry._meta.db_table
    with connection.cursor() as cursor:
        # Many rows in a statement: FTS5 writes a segment at the end of each.
        for start in range(0, len(rows), _ROWS_IN_STATEMENT):
            chunk = rows[start : start + _ROWS_IN_STATEMENT]
            cursor.execute(
                f"INSERT INTO {table} (record_id, terms) VALUES {', '.join(['(%s, %s)'] * len(chunk))} "
                f"ON CONFLICT (record_id) DO UPDATE SET terms = excluded.terms WHERE {table}.terms <> excluded.terms",
                [value for row in chunk for value in row],
            )
    if binned := [record.pk for record, _marc in entries if record.deleted_at]:
        SearchEntry.objects.filter(pk__in=binned).delete()


def entry_of(record: Record, marc: MarcRecord, definitions: Definitions) -> str:
    indexed = _indexed_zones(definitions, record.record_type)
    texts: list[str] = []
    numbers = [marc.identifier or ""]
    for tag, _indicators, subfields, control_value in marc.zones:
        if tag in indexed:
            codes, is_number = indexed[tag]
            values = [control_value] if control_value else [value for code, value in subfields if code in codes]
            (numbers if is_number else texts).extend(values)
    words = _number_terms(" ; ".join(numbers)) + _text_terms(" ; ".join(texts))
    found = dict.fromkeys(_whole_terms(words))
    if record.is_authority:
        found.update(dict.fromkeys([prefix for word in found for prefix in _prefix_terms(word)]))
    entry = " ".join(
        [
            _facts(record.is_authority, record.format_code, record.document_type, record.record_type),
            *([terms.HAS_ERRORS] if record.error_count else []),
            *sorted({terms.whole_title_term(record.sort_title), terms.whole_title_term(plain(record.title))}),
            *found,
        ]
    )
    return entry if len(entry) <= ENTRY_LENGTH else entry[:ENTRY_LENGTH].rpartition(" ")[0]


def _text_terms(text: str) -> list[str]:
    if FILING_BAR in text and _BAR_INSIDE_WORD.search(text):
        text += " ; " + text.replace(FILING_BAR, " ")
    folded = fold(text)
    words = words_of(folded)
    if "'" in folded or '"' in folded:
        words += _without_apostrophes(folded)
    if "-" in folded:
        words += [number.replace("-", "") for number in terms.HYPHENATED_NUMBER.findall(folded)]
    if folded.count(".") > 1:
        words += [acronym.replace(".", "") for acronym in terms.DOTTED_ACRONYM.findall(folded)]
    return words


def _without_apostrophes(folded: str) -> list[str]:
    """`qur'an` gives `quran`. The first apostrophe may be an elision, so `d'o'neill` also gives `oneill`."""
    groups = word_groups(" ".join([part for part in folded.split() if "'" in part or '"' in part]))
    return ["".join(group[start:]) for group in groups for start in (0, 1) if len(group) > start + 1]


def _number_terms(text: str) -> list[str]:
    """The groups of a hyphenated number are no words of their own."""
    folded = fold(text)
    if "-" in folded:
        folded = terms.HYPHENATED_NUMBER.sub(lambda match: match[0].replace("-", ""), folded)
    return words_of(folded) + [digits for both in _NUMBER_AFTER_LETTERS.findall(folded) for digits in both]


def _whole_terms(words: list[str]) -> Iterable[str]:
    joined = "".join(words)
    is_spaced = joined.isascii() or not terms.UNSPACED_RUN.search(joined)
    if is_spaced and max(map(len, words), default=0) <= terms.WORD_LENGTH:
        return words
    found = []
    for word in words:
        for place, part in enumerate(terms.UNSPACED_RUN.split(word)):
            if place % 2:
                found += [*part, *terms.pairs(part)]
            elif part:
                found.append(part[: terms.WORD_LENGTH])
    return found


def _prefix_terms(word: str) -> list[str]:
    """Stored one by one, because both databases read every hit of a prefix before they give the first."""
    if not word.isascii() and terms.UNSPACED_RUN.match(word):
        return []
    return terms.prefix_terms(word)


@lru_cache(maxsize=512)
def _facts(is_authority: bool, format_code: str, document_type: str, record_type: str) -> str:
    """The kind comes first: PostgreSQL's `is_authority` column reads it there."""
    facts = {"format": format_code, "document": document_type, "record": record_type}
    return " ".join([terms.kind_term(is_authority), *(terms.fact_term(name, value) for name, value in facts.items())])


@cached_on_definitions
def _indexed_zones(definitions: Definitions, record_type_code: str) -> dict[str, _Indexed]:
    """By tag. An authority is also found by the heading and the variants that its type names."""
    indexed = {
        tag: _Indexed(_indexed_codes(table, definitions), table.indexed_as == Index.NUMBER)
        for tag, table in definitions.zones.items()
        if table.indexed_as
    }
    if record_type := definitions.record_type(record_type_code):
        patterns = (record_type.heading_tag, record_type.variant_tag)
        own = {tag for tag in name_tags(definitions) if any(tag_fits(tag, each) or tag == each for each in patterns)}
        for tag in own - indexed.keys():
            indexed[tag] = _Indexed(_indexed_codes(definitions.zones.get(tag, ZoneTable(tag=tag)), definitions), False)
    return indexed


def _indexed_codes(table: ZoneTable, definitions: Definitions) -> frozenset[str]:
    if table.indexed_subfields:
        return frozenset(table.indexed_subfields)
    # A subfield that the table does not list is still coded if the family has a reference table for its code.
    return frozenset(
        code
        for code in _LETTERS
        if not (
            definitions.layout(table.by_code[code]) if code in table.by_code else f"${code}" in definitions.references
        )
    )
