"""Bringing the copies that a record holds into line with their targets."""

from collections.abc import Callable, Collection

from catalog.marc import headings
from catalog.marc.links.copies import (
    accepting_row,
    copied_subfields,
    copies_of,
    holds_copy,
    lent_subfields,
    starts_with,
    with_copy,
    with_typed_subdivisions,
)
from catalog.marc.links.numbers import record_number
from catalog.marc.links.parts import LinkPart, parts_of, targets_format
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import LinkKind

TargetOf = Callable[[LinkPart], MarcRecord | None]


def _with_parts_changed(record: MarcRecord, definitions: Definitions, change: Callable[[LinkPart], Zone]) -> MarcRecord:
    def changed(zone: Zone) -> Zone:
        # From the last part to the first, so that a change of length moves none that is still to come.
        for part in reversed(parts_of(zone, definitions.link_zones.get(zone.tag))):
            zone = change(part._replace(zone=zone))
        return zone

    return record._replace(zones=tuple(map(changed, record.zones)))


def renumbered_part(part: LinkPart, number: str) -> LinkPart:
    subfields = list(part.zone.subfields)
    subfields[part.link_index] = (part.table.link_subfield, number)
    return part._replace(zone=part.zone._replace(subfields=tuple(subfields)), number=number)


def renumbered(record: MarcRecord, former: Collection[str], target: MarcRecord, definitions: Definitions) -> MarcRecord:
    """The record with the target's number in the links that hold one of its former numbers."""

    def change(part: LinkPart) -> Zone:
        theirs = targets_format(part.table, definitions)
        is_former = part.number in former and theirs.code == target.format_code
        return renumbered_part(part, record_number(target, theirs)).zone if is_former else part.zone

    return _with_parts_changed(record, definitions, change) if former else record


def following(
    record: MarcRecord, before: MarcRecord, after: MarcRecord, definitions: Definitions, display: str
) -> MarcRecord:
    """Return the record as it should be once a target has gone from `before` to `after`, which may be the same."""

    def change(part: LinkPart) -> Zone:
        theirs = targets_format(part.table, definitions)
        if theirs.code != after.format_code or part.number != record_number(after, theirs):
            return part.zone
        if part.table.kind == LinkKind.HEADING:
            return _following_heading(part, record, before, after, definitions, display)
        return refreshed_part(part, record, before, after, definitions)

    return _with_parts_changed(record, definitions, change)


def _following_heading(
    part: LinkPart, record: MarcRecord, before: MarcRecord, after: MarcRecord, definitions: Definitions, display: str
) -> Zone:
    """A zone that came with another parallel heading than the one we would choose keeps it while it is valid."""
    zone, table = part.zone, part.table
    forms = headings.headings_of(after, definitions)
    is_valid = any(headings.holds_heading(zone, table, heading, definitions) for heading in forms)
    chosen = headings.refreshed_zone(zone, record, part.number, before, definitions, display)
    if is_valid and not headings.holds_heading(zone, table, chosen, definitions):
        return zone
    return headings.refreshed_zone(zone, record, part.number, after, definitions, display)


def refreshed_part(
    part: LinkPart, record: MarcRecord, before: MarcRecord, after: MarcRecord, definitions: Definitions
) -> Zone:
    """The whole zone, with the target's new copy in this part."""
    row = accepting_row(part, record, after, definitions)
    if row is None or not (new := copies_of(after, part, row, definitions)):
        return part.zone
    old, held = copies_of(before, part, row, definitions), copied_subfields(part)
    if old[:1] == new[:1] and holds_copy(part, after, row, definitions):
        return part.zone
    # The parallel form that the zone holds is followed by its rank, unless it is still one of the new forms.
    rank = next((rank for rank, form in enumerate(old) if starts_with(held, form)), None)
    if rank != 0 and holds_copy(part, after, row, definitions):
        return part.zone
    copy = new[rank] if rank and len(old) == len(new) else new[0]
    if not part.table.names_authority:  # an ISSN that the target never gave belongs to the link
        own = [each for each in held if not any(form.first(each[0]) for form in (*old, copy))]
        return with_copy(part, copy._replace(subfields=(*copy.subfields, *own)))
    theirs = targets_format(part.table, definitions)
    title = lent_subfields(after, theirs)
    if title and title == lent_subfields(before, theirs) and holds_copy(part, before, row, definitions):
        # Only the author has changed, and the link may word the work's title better than we would.
        worded = {each: (each[0], text) for each in title if (text := part.own.first(each[0]))}
        copy = copy._replace(subfields=tuple(worded.get(each, each) for each in copy.subfields))
    return with_copy(part, with_typed_subdivisions(copy, part, old))


def with_missing_copies(record: MarcRecord, definitions: Definitions, target_of: TargetOf) -> MarcRecord:
    """Give their copy to the links that hold only a number. Headings are transferred when they are picked."""

    def change(part: LinkPart) -> Zone:
        is_bare = part.table.kind != LinkKind.HEADING and not copied_subfields(part)
        target = target_of(part) if is_bare else None
        return refreshed_part(part, record, target, target, definitions) if target else part.zone

    return _with_parts_changed(record, definitions, change)
