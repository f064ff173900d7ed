"""A record without the numbers of the document that it described, to start another from."""

from catalog.marc import coded
from catalog.marc.corrections import corrected
from catalog.marc.match_keys import belongs_to_one_document
from catalog.marc.record import MarcRecord
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import Role
from catalog.marc.validation import validate
from catalog.marc.validation.rules.codes import CodeTellsPresence


def unnumbered(record: MarcRecord, scope: Scope) -> MarcRecord:
    """Leave out the standard numbers, shelf marks and source, and the codes that say that there is an ISSN."""
    definitions = scope.definitions
    kept = (
        zone for zone in record.zones if zone.is_control or not belongs_to_one_document(definitions.zones.get(zone.tag))
    )
    record = coded.with_values(record._replace(zones=tuple(kept)), definitions, {Role.ISSN_CENTRE: ""})
    # Each of these corrections concerns a zone of its own, and moves none.
    for finding in validate(record, definitions, scope.mode):
        if finding.code == CodeTellsPresence.code:
            record = corrected(record, finding)
    return record
