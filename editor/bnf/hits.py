"""What the page shows of each record that the BnF has found."""

from typing import NamedTuple

from django.core import signing

from catalog.definitions.registry import current_formats
from catalog.marc.headings import heading_text
from catalog.marc.match_keys import as_source
from catalog.marc.record import GUIDE_TAG, MarcRecord, Zone, from_document, to_document
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import Index
from catalog.models import MatchKey, Record
from catalog.records.columns import derive_columns
from catalog.records.saving import matching_ids
from editor.lists.rows import standard_numbers

_SALT = "bnf-record"


class Hit(NamedTuple):
    record: Record  # never stored: it only carries the title and types
    statement: str  # its other titles and names, which tell namesakes apart
    numbers: list[str]
    zones: list[Zone]
    held_id: int | None  # the catalogue's record with the same 001, or else one derived from this one
    signed: str  # the record itself, so that deriving takes exactly what was shown and needs no second request


def hits_of(marcs: list[MarcRecord]) -> list[Hit]:
    formats = current_formats()
    sources = [as_source(marc).key(formats[marc.format_code]) for marc in marcs]
    derived = dict(MatchKey.objects.filter(key__in=sources).order_by("-record_id").values_list("key", "record_id"))
    held_ids = [pk or derived.get(source) for pk, source in zip(matching_ids(marcs), sources, strict=True)]
    return [_hit(marc, formats[marc.format_code], held_id) for marc, held_id in zip(marcs, held_ids, strict=True)]


def _hit(marc: MarcRecord, definitions: Definitions, held_id: int | None) -> Hit:
    record = Record()
    derive_columns(record, marc, definitions)
    tables = [(zone, table) for zone in marc.zones if (table := definitions.zones.get(zone.tag))]
    indexes = (Index.TITLE, Index.NAME, Index.SUBJECT, Index.PUBLISHER, Index.SERIES)
    texts = [heading_text(zone) for zone, table in tables if table.indexed_as in indexes]
    others = [text.removeprefix(f"{record.title}, ") for text in texts if text and text != record.title]
    numbers = list(dict.fromkeys(standard_numbers(marc, definitions)))
    signed = signing.dumps(to_document(marc), salt=_SALT, compress=True)
    zones = [Zone(GUIDE_TAG, value=marc.guide), *marc.zones]
    return Hit(record, " · ".join(dict.fromkeys(others)), numbers, zones, held_id, signed)


def signed_record(signed: str) -> MarcRecord:
    """Return the record that a page handed back. Raises `BadSignature` if it was altered."""
    return from_document(signing.loads(signed, salt=_SALT))
