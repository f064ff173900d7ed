"""All that follows from a record's content and the tables alone. Any process can work it out, with no database."""

import msgspec

from catalog.marc.findings import ERROR, Finding, Mode
from catalog.marc.links.derived import derived_links
from catalog.marc.match_keys import match_keys
from catalog.marc.record import MarcRecord, to_document
from catalog.marc.tables.definitions import Formats
from catalog.marc.validation import validate
from catalog.models.keys import KEY_LENGTH, key, storable
from catalog.records.columns import Columns, columns_of
from catalog.search.entries import IndexEntry, entry

LINK_COLUMNS = ["family", "number", "kind", "wanted_type", "rank"]


class Derived(msgspec.Struct):
    columns: Columns
    links: list[tuple[str, ...]]
    match_keys: list[str]
    entry: IndexEntry
    document: str
    errors: list[Finding] | None  # if known; but a heading that names the wrong authority may add to them


def derive(marc: MarcRecord, formats: Formats, findings: list[Finding] | None = None) -> Derived:
    definitions = formats[marc.format_code]
    columns = columns_of(marc, definitions)
    links: list[tuple[str, ...]] = [
        (marc.family, key(number), kind, wanted_type, rank and storable(rank, KEY_LENGTH))
        for number, kind, wanted_type, rank in derived_links(marc, definitions)
    ]
    errors = findings and errors_among(findings)
    keys = match_keys(marc, definitions)
    return Derived(columns, links, keys, entry(columns, marc, definitions), to_document(marc), errors)


def derive_and_check(mode: Mode, marcs: list[MarcRecord], formats: Formats) -> list[Derived]:
    return [derive(marc, formats, validate(marc, formats[marc.format_code], mode, for_errors=True)) for marc in marcs]


def errors_among(findings: list[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity == ERROR]
