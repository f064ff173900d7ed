"""What a list shows of each hit: enough to tell two records of one title apart."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.links.linking import use_counts
from catalog.marc.headings import heading_text, headings_of, variants_of
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions, Formats, TypeRow
from catalog.marc.tables.rows import Index
from catalog.models import Record

_OTHER_FORMS = 3


class HitRow(NamedTuple):
    record: Record
    details: str  # of an authority: its other forms
    standard_number: str
    types: list[TypeRow]
    uses: int  # of an authority, by bibliographic records
    referrals: int  # and by other authorities


def rows_of(records: list[Record], formats: Formats) -> list[HitRow]:
    uses = use_counts(records)
    rows = []
    for record in records:
        marc, definitions = record.marc, formats[record.format_code]
        document_type = None if record.is_authority else definitions.document_type(record.document_type)
        rows.append(
            HitRow(
                record,
                _other_forms(marc, definitions) if record.is_authority else "",
                next(standard_numbers(marc, definitions), ""),
                [each for each in (definitions.record_type(record.record_type), document_type) if each],
                uses[record.family, record.number, False] if record.is_authority else 0,
                uses[record.family, record.number, True] if record.is_authority else 0,
            )
        )
    return rows


def _other_forms(marc: MarcRecord, definitions: Definitions) -> str:
    zones = headings_of(marc, definitions)[1:] + variants_of(marc, definitions)
    return " · ".join(map(heading_text, zones[:_OTHER_FORMS]))


def standard_numbers(marc: MarcRecord, definitions: Definitions) -> Iterator[str]:
    """Return the record's numbers as a list shows them, such as `ISSN 0395-2037`."""
    for zone in marc.zones:
        if (table := definitions.zones.get(zone.tag)) and table.indexed_as == Index.NUMBER:
            for code, value in zone.subfields:
                if (row := table.by_code.get(code)) and row.check_digit:
                    yield f"{row.check_digit.upper()} {value}"
