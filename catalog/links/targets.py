"""Finding the records that links name."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple

from catalog.definitions.registry import current_formats
from catalog.marc.findings import Context
from catalog.marc.links.numbers import NUMBER, host_number
from catalog.marc.links.parts import LinkPart, links_of
from catalog.marc.match_keys import bnf_source
from catalog.marc.record import INTERMARC, MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.models import Record
from catalog.models.keys import key
from catalog.support.chunks import QUERY_SIZE, chunks

# Every edit runs these, and Django would take longer to write them than the database takes to answer.
_BEARERS = """
    SELECT *, number AS named_by FROM catalog_record
    WHERE number IN ({keys}) AND format_code = %s AND deleted_at IS NULL ORDER BY named_by, id
"""
_KEPT_BY_MERGES = """
    SELECT r.*, m.number AS named_by FROM catalog_merge m JOIN catalog_record r ON r.id = m.answered_by_id
    WHERE m.number IN ({keys}) AND m.format_code = %s AND m.undone_at IS NULL AND r.deleted_at IS NULL
"""
_DERIVED = """
    SELECT r.*, k.key AS named_by FROM catalog_matchkey k JOIN catalog_record r ON r.id = k.record_id
    WHERE k.key IN ({keys}) AND r.number <> '' ORDER BY named_by, k.record_id
"""


def records_by_number(numbers: Iterable[str], format_code: str) -> dict[str, Record]:
    """The live records that bear these numbers. Where an import has added a twin, the older one answers.

    The number of a merged record leads to the one that was kept, and that of a BnF record to the one derived from it.
    """
    wanted = {key(number): number for number in numbers if number}
    found: dict[str, Record] = {}
    for keys in chunks(wanted, QUERY_SIZE):
        for record in _read(_BEARERS, keys, format_code):
            found.setdefault(wanted[record.named_by], record)
        if absent := [each for each in keys if wanted[each] not in found]:
            found |= {wanted[record.named_by]: record for record in _read(_KEPT_BY_MERGES, absent, format_code)}
        if format_code == INTERMARC and (absent := [each for each in absent if wanted[each] not in found]):
            definitions = current_formats()[format_code]
            sources = {bnf_source(each).key(definitions): each for each in absent}
            for record in _read(_DERIVED, sources):
                found.setdefault(wanted[sources[record.named_by]], record)
    return found


def _read(query: str, keys: Collection[str], *others: str) -> Iterable[Any]:
    return Record.objects.raw(query.format(keys=", ".join(["%s"] * len(keys))), [*keys, *others])


def authorities_by_number(numbers: Iterable[str], family: str) -> dict[str, Record]:
    return records_by_number(numbers, f"{family}-authority")


class Wanted(NamedTuple):
    number: str
    is_authority: bool

    @classmethod
    def by(cls, part: LinkPart) -> "Wanted":
        return cls(part.number, part.table.names_authority)


class Targets:
    """The catalogue's records that some records of one format name, looked up together."""

    def __init__(self, marcs: Iterable[MarcRecord], definitions: Definitions, *, headings_only: bool = False) -> None:
        self.headings_only = headings_only
        tables = definitions.heading_zones if headings_only else None
        self.parts = [part for marc in marcs for part in links_of(marc, definitions, tables)]
        numbers: dict[bool, set[str]] = {True: set(), False: set()}
        for part in self.parts:
            numbers[part.table.names_authority].add(part.number)
        self.authorities = authorities_by_number(numbers[True], definitions.family)
        self.records = records_by_number(numbers[False], definitions.family)

    def of(self, part: LinkPart) -> Record | None:
        return (self.authorities if part.table.names_authority else self.records).get(part.number)

    def marc_of(self, part: LinkPart) -> MarcRecord | None:
        return self._context.target_of(part.number, part.table.names_authority)

    def absent(self) -> list[Wanted]:
        """The records that the catalogue lacks, each once. A link that holds no number names none."""
        lacking = (part for part in self.parts if self.of(part) is None and NUMBER.fullmatch(part.number))
        return list(dict.fromkeys(map(Wanted.by, lacking)))

    def context(self, demanded: Mapping[int, str] = MappingProxyType({})) -> Context:
        return self._context._replace(demanded=demanded)

    @cached_property
    def _context(self) -> Context:
        authorities, records = (
            {number: record.marc for number, record in found.items()} for found in (self.authorities, self.records)
        )
        return Context(authorities, records=None if self.headings_only else records)


def host_of(marc: MarcRecord, definitions: Definitions) -> Record | None:
    number = host_number(marc, definitions)
    return records_by_number([number], definitions.code).get(number)


def absent_targets(marc: MarcRecord, definitions: Definitions, targets: Targets | None = None) -> list[Wanted]:
    """What the record's links name and no live record answers to, an analytic's host included."""
    absent = (targets or Targets([marc], definitions)).absent()
    host = host_number(marc, definitions)
    return [*absent, Wanted(host, False)] if host and not host_of(marc, definitions) else absent


def in_bin(absent: Collection[Wanted], family: str) -> dict[Wanted, Record]:
    """Return those of these absent records that are in the bin."""
    found = {}
    for numbers in chunks({each.number for each in absent}, QUERY_SIZE):
        for record in Record.objects.filter(number__in=numbers).order_by("pk"):
            if record.deleted_at and record.family == family:
                found[Wanted(record.number, record.is_authority)] = record
    return {each: found[each] for each in absent if each in found}
