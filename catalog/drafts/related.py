"""Starting the sheet of a record that follows another or belongs to it, already linked."""

from django.contrib.auth.models import User
from django.utils import timezone

from catalog.definitions.registry import current_formats
from catalog.drafts import links
from catalog.drafts.boxes import with_box_added
from catalog.drafts.editing import DraftKeys, Editing
from catalog.drafts.opening import blank_draft, draft_from
from catalog.drafts.proposals import add_expected_zones
from catalog.drafts.sheet import Box, Sheet, keyed
from catalog.drafts.zones import add_zone
from catalog.marc.findings import Mode
from catalog.marc.links.numbers import identifier_stem
from catalog.marc.links.serials import successor
from catalog.marc.new_records import is_identifying
from catalog.marc.record import IDENTIFIER_TAG, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import LinkKind, LinkRole
from catalog.marc.tables.rows import ZoneTable
from catalog.models import Draft, Record

# The record type of a new volume.
_VOLUME = "MON"


def zone_naming(record: Record, kind: LinkKind, definitions: Definitions) -> ZoneTable | None:
    """The first zone of this kind that is meant for a record of this type."""
    tables = (table for table in definitions.entry_zones if table.link_subfield and table.kind == kind)
    meant = (table for table in tables if any(row.record_type == record.record_type != "" for row in table.targets))
    return next(meant, None) if record.number else None


def can_host(record: Record, definitions: Definitions) -> bool:
    return bool(definitions.part_types and record.number and identifier_stem(record.identifier))


def successor_draft(former: Record, table: ZoneTable, owner: User) -> Draft:
    marc = former.marc
    scope = Scope.of(marc.guide, current_formats()[former.format_code], Mode.CURRENT)
    kept = successor(marc, table, scope, timezone.localdate())
    editing = Editing(draft_from(kept, owner, heading_display=former.heading_display), current_formats())
    add_expected_zones(editing)
    _offer_left_subfields(editing, table)
    return _linked(editing, table, former)


def _offer_left_subfields(editing: Editing, table: ZoneTable) -> None:
    """Give an empty box to each subfield that the new title must say afresh, such as its dates."""
    for row in table.link_rows(LinkRole.LEFT_BEHIND):
        for zone in editing.sheet.zones:
            if row.subfield and zone.tag == row.tag and not zone.first_box(row.subfield):
                editing.put(with_box_added(zone, Box(next(editing.keys), row.subfield), editing.table(zone)))


def tags_left_behind(former: Record, draft: Draft) -> list[str]:
    """The zones of the former title that its successor starts without, apart from those that the software writes."""
    definitions, new = current_formats()[former.format_code], Sheet.from_document(draft.document).marc
    kept = {zone.tag for zone in new.zones if zone.subfields or zone.value}
    tags = (zone.tag for zone in former.marc.zones if zone.tag not in kept or _names_record(zone, definitions))
    return [tag for tag in dict.fromkeys(tags) if not is_identifying(tag, definitions)]


def _names_record(zone: Zone, definitions: Definitions) -> bool:
    return zone.tag in definitions.link_zones and not definitions.link_zones[zone.tag].names_authority


def volume_draft(series: Record, table: ZoneTable, owner: User) -> Draft:
    draft = blank_draft(current_formats()[series.format_code], series.document_type, _VOLUME, owner)
    return _linked(Editing(draft, current_formats()), table, series)


def analytic_draft(host: Record, owner: User) -> Draft:
    """Its 001 is the beginning of its host's, and gets its rank when it is saved."""
    definitions = current_formats()[host.format_code]
    draft = blank_draft(definitions, host.document_type, definitions.part_types[0].code, owner)
    editing = Editing(draft, current_formats())
    identifier = Zone(IDENTIFIER_TAG, value=identifier_stem(host.identifier))
    editing.sheet = editing.sheet.with_zone_in_order(keyed(identifier, DraftKeys(draft)))
    return _kept_as_start(editing)


def _linked(editing: Editing, table: ZoneTable, target: Record) -> Draft:
    links.link(editing, editing.zone(add_zone(editing, table.tag).zone), target.number)
    return _kept_as_start(editing)


def _kept_as_start(editing: Editing) -> Draft:
    """Keep the sheet as the draft's starting point, so that it counts as unchanged until somebody works on it."""
    editing.draft.base_document = editing.sheet.to_document()
    editing.draft.save(update_fields=["base_document"])
    editing.keep()
    return editing.draft
