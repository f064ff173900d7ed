"""Records that their source has deleted. Some come whole; a stub holds little more than the 001 to delete."""

from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.exchange import Entry
from catalog.marc.headings import headings_of
from catalog.marc.record import MarcRecord


def is_stub(marc: MarcRecord) -> bool:
    """Say whether the record is marked deleted and has neither title nor heading."""
    if not marc.is_marked_deleted:
        return False
    definitions = current_formats()[marc.format_code]
    return not (headings_of(marc, definitions) if marc.is_authority else definitions.title_zone(marc))


def warned_if_deleted(entry: Entry) -> Entry:
    if entry.record is None or not entry.record.is_marked_deleted or is_stub(entry.record):
        return entry
    message = _("Le Guide marque cette notice comme supprimée à sa source. Entière, elle est traitée comme les autres.")
    return entry._replace(warnings=(*entry.warnings, message))
