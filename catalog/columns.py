"""The columns that are derived from a record's document, in a form that every database can hold and index."""

import hashlib
import re

from catalog.marc.definitions import Definitions
from catalog.marc.headings import authority_number, heading_text, headings_of
from catalog.marc.record import FILING_BAR, MarcRecord
from catalog.models import Record
from catalog.search import sort_title

# PostgreSQL refuses an index entry of more than about 2,700 bytes, and a character takes up to four.
KEY_LENGTH = 200
TITLE_LENGTH = 500

# In MARC 21 a title ends with the sign that announces the next subfield.
_LEADS_ON = " /:;=,"
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def key(text: str | None) -> str:
    """A 001 or an authority number as its column holds it: itself if it fits, else its start and a digest of all."""
    if not text or (len(text) <= KEY_LENGTH and not _UNSTORABLE.search(text)):
        return text or ""
    digest = hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:32]
    return f"{_storable(text, KEY_LENGTH)}…{digest}"


def derive_columns(record: Record, marc: MarcRecord, definitions: Definitions) -> None:
    document_type = definitions.document_type_of(marc.guide)
    record_type = definitions.record_type_of(marc.guide)
    record.format_code = definitions.code
    record.is_authority = definitions.is_authority
    record.identifier = key(marc.identifier)
    record.number = key(authority_number(marc)) if definitions.is_authority else ""
    record.document_type = document_type.code if document_type else ""
    record.record_type = record_type.code if record_type else ""
    record.title = title_of(marc, definitions)
    record.sort_title = _storable(sort_title(marc, definitions), KEY_LENGTH)


def title_of(marc: MarcRecord, definitions: Definitions) -> str:
    return _storable(_title(marc, definitions).replace(FILING_BAR, ""), TITLE_LENGTH)


def _title(marc: MarcRecord, definitions: Definitions) -> str:
    if definitions.is_authority:
        headings = headings_of(marc, definitions)
        return heading_text(headings[0]) if headings else ""
    zone = definitions.title_zone(marc)
    return (zone.first("a") or "").rstrip(_LEADS_ON) if zone else ""


def _storable(text: str, length: int) -> str:
    return _UNSTORABLE.sub("\ufffd", text[:length])
