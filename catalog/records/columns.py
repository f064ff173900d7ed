"""The columns that are derived from a record's document, in a form that every database can hold and index."""

import msgspec

from catalog.marc.headings import heading_text, headings_of
from catalog.marc.links.numbers import record_number
from catalog.marc.nonsorting import without_marks
from catalog.marc.record import FILING_BAR, MarcRecord, without_lengths
from catalog.marc.tables.definitions import Definitions, cached_on_definitions
from catalog.models import Record
from catalog.models.keys import KEY_LENGTH, key, storable
from catalog.search import sort_title

TITLE_LENGTH = 500

# In MARC 21 a title ends with the sign that announces the next subfield.
_LEADS_ON = " /:;=,"


class Columns(msgspec.Struct):
    format_code: str
    is_authority: bool
    identifier: str
    number: str
    document_type: str
    record_type: str
    title: str
    sort_title: str


def columns_of(marc: MarcRecord, definitions: Definitions) -> Columns:
    return Columns(
        definitions.code,
        definitions.is_authority,
        key(marc.bare_identifier),
        key(record_number(marc, definitions)),
        *_types(definitions, without_lengths(marc.guide)),
        title_of(marc, definitions),
        storable(sort_title(marc, definitions), KEY_LENGTH),
    )


def derive_columns(record: Record, marc: MarcRecord, definitions: Definitions) -> None:
    record.__dict__.update(msgspec.structs.asdict(columns_of(marc, definitions)))


@cached_on_definitions
def _types(definitions: Definitions, guide: str) -> tuple[str, str]:
    document_type, record_type = definitions.document_type_of(guide), definitions.record_type_of(guide)
    return document_type.code if document_type else "", record_type.code if record_type else ""


def title_of(marc: MarcRecord, definitions: Definitions) -> str:
    return storable(without_marks(_title(marc, definitions)).replace(FILING_BAR, ""), TITLE_LENGTH)


def _title(marc: MarcRecord, definitions: Definitions) -> str:
    if definitions.is_authority:
        headings = headings_of(marc, definitions)
        return heading_text(headings[0]) if headings else ""
    zone = definitions.title_zone(marc)
    return (zone.first("a") or "").rstrip(_LEADS_ON) if zone else ""
