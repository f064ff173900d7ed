"""The numbers by which two descriptions of one document are recognised."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.marc.links.numbers import part_place
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions, cached_on_definitions
from catalog.marc.tables.link_rows import LinkRole
from catalog.marc.tables.rows import Index, ZoneTable

ISBN, ISSN, SOURCE = "isbn", "issn", "source"
KINDS = (ISBN, ISSN, SOURCE)

_AGENCY_TAG = "003"
_FIGURES = re.compile(r"[0-9][0-9 -]*[0-9Xx]")
_SIGNS = re.compile(r"[\W_]+")
_BNF_PREFIX = "FRBNF"
_BNF_NUMBER = re.compile(_BNF_PREFIX + "[0-9]{8}")
_LONGEST = 100


class Number(NamedTuple):
    kind: str
    value: str

    def key(self, definitions: Definitions) -> str:
        return f"{definitions.code}|{self.kind}|{self.value}"


def numbers_of(record: MarcRecord, definitions: Definitions) -> Iterator[Number]:
    kinds = _numbered_zones(definitions)
    for zone in record.zones:
        if kind := kinds.get(zone.tag):
            yield from (Number(kind, value) for value in _values(zone, definitions.zones[zone.tag], kind) if value)


def match_keys(record: MarcRecord, definitions: Definitions) -> list[str]:
    return list({number.key(definitions): None for number in numbers_of(record, definitions)})


def are_other_volumes(one: MarcRecord, other: MarcRecord, definitions: Definitions) -> bool:
    """Say whether each has a first ISBN that the other lacks. One that they share is then that of their set."""
    ones, others = ([each for each in numbers_of(marc, definitions) if each.kind == ISBN] for marc in (one, other))
    return bool(ones and others) and ones[0] not in others and others[0] not in ones


def as_source(record: MarcRecord) -> Number:
    """Return the source number by which a record derived from this one would name it."""
    agency = record.first(_AGENCY_TAG)
    return Number(SOURCE, _source((agency.value or "") if agency else "", record.identifier or ""))


def bnf_source(number: str) -> Number:
    """What a record derived from the BnF's record of this number would hold."""
    return Number(SOURCE, _BNF_PREFIX + number)


def derived_from(record: MarcRecord, definitions: Definitions) -> list[str]:
    """The numbers of the BnF's records that this one names as its source."""
    sources = (each.value for each in numbers_of(record, definitions) if each.kind == SOURCE)
    return [value.removeprefix(_BNF_PREFIX) for value in sources if _BNF_NUMBER.fullmatch(value)]


def source_zone(definitions: Definitions) -> ZoneTable | None:
    return next((definitions.zones[tag] for tag, kind in _numbered_zones(definitions).items() if kind == SOURCE), None)


def belongs_to_one_document(table: ZoneTable | None) -> bool:
    """Whether the zone holds a standard number, a shelf mark or a source, which a copy must not repeat."""
    return table is not None and (table.indexed_as == Index.NUMBER or bool(table.link_rows(LinkRole.SOURCE)))


@cached_on_definitions
def _numbered_zones(definitions: Definitions) -> dict[str, str]:
    kinds = {}
    for table in definitions.entry_zones:
        if table.link_rows(LinkRole.SOURCE):
            kinds[table.tag] = SOURCE
        for row in table.link_rows(LinkRole.OWN_NUMBER):
            if (subfield := table.by_code.get(row.subfield)) and subfield.check_digit in (ISBN, ISSN):
                kinds[table.tag] = subfield.check_digit
    return kinds


def _standard(text: str, kind: str) -> str:
    """Reduce a number to what identifies it. An ISBN gives the same in ten digits as in thirteen."""
    found = _FIGURES.search(text)
    figures = _SIGNS.sub("", found[0]).upper() if found else ""
    if kind == ISSN:
        return figures if len(figures) == 8 else ""
    return {10: f"978{figures[:9]}", 13: figures[:12]}.get(len(figures), "")


def _values(zone: Zone, table: ZoneTable, kind: str) -> Iterator[str]:
    for row in table.links:
        if row.role == LinkRole.SOURCE:
            yield _source(zone.first(row.subfields) or "", zone.first(row.subfield) or "")
        elif row.role == LinkRole.OWN_NUMBER:
            yield from (_standard(text, kind) for text in zone.values(row.subfield))


def _source(agency: str, number: str) -> str:
    """Reduce a source number, so that `(OCoLC)123` equals `123` from `OCoLC`. A BnF number names its agency itself."""
    if bnf := _BNF_NUMBER.search(number):
        return f"{bnf[0]}.{part_place(number[bnf.start() :])}".rstrip(".")
    return _SIGNS.sub("", agency + number).casefold()[:_LONGEST] if number.strip() else ""
