"""All that follows from a record's content and the tables alone. Any process can work it out, with no database."""

from typing import Any, NamedTuple

from catalog.marc.findings import Mode
from catalog.marc.links.derived import derived_links
from catalog.marc.match_keys import match_keys
from catalog.marc.record import MarcRecord, to_document
from catalog.marc.tables.definitions import Formats
from catalog.marc.validation import validate
from catalog.models import Record
from catalog.models.keys import KEY_LENGTH, key, storable
from catalog.records.checking import count_errors
from catalog.records.columns import derive_columns
from catalog.search.entries import IndexEntry, entry

COLUMNS = ["format_code", "is_authority", "identifier", "number", "document_type", "record_type", "title", "sort_title"]
LINK_COLUMNS = ["family", "number", "kind", "wanted_type", "rank"]


class Derived(NamedTuple):
    columns: dict[str, Any]
    links: list[tuple[str, ...]]
    match_keys: list[str]
    entry: IndexEntry
    document: str
    is_sound: bool = False  # it is known to have no error, unless its headings name the wrong authorities


def derive(marc: MarcRecord, formats: Formats) -> Derived:
    record, definitions = Record(), formats[marc.format_code]
    derive_columns(record, marc, definitions)
    links: list[tuple[str, ...]] = [
        (marc.family, key(link.number), link.kind, link.wanted_type, storable(link.rank, KEY_LENGTH))
        for link in derived_links(marc, definitions)
    ]
    columns = {name: record.__dict__[name] for name in COLUMNS}
    keys = list(match_keys(marc, definitions))
    return Derived(columns, links, keys, entry(record, marc, definitions), to_document(marc))


def derive_and_check(mode: Mode, marc: MarcRecord, formats: Formats) -> Derived:
    findings = validate(marc, formats[marc.format_code], mode, for_errors=True)
    return derive(marc, formats)._replace(is_sound=not count_errors(findings))
