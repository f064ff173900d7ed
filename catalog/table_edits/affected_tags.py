"""Finds the tags of the records that an edit of the tables can affect, so that no other record is read."""

from collections.abc import Callable
from typing import Any

from catalog.marc.headings import tag_fits
from catalog.marc.record import GUIDE_TAG
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.diff import Change, changes
from catalog.marc.tables.rows import Index, Role, RuleKind, Status, ZoneTable

_UNCHECKED_FIELDS = {"label", "help", "default", "indexed_as", "indexed_subfields", "unsearchable"}


def tags_differing(old: Definitions, new: Definitions, aspect: Callable[[ZoneTable, Definitions], Any]) -> list[str]:
    def of(definitions: Definitions, tag: str) -> Any:
        return aspect(definitions.zones[tag], definitions) if tag in definitions.zones else None

    return [tag for tag in sorted(old.zones.keys() | new.zones.keys()) if of(old, tag) != of(new, tag)]


def tags_to_validate(old: Definitions, new: Definitions) -> list[str] | None:
    """Return the tags without which a record has the same errors under both, or None if any record may differ."""
    tags = tags_differing(old, new, lambda table, definitions: (table, [*map(definitions.layout, table.subfields)]))
    tags = [tag for tag in tags if not tag.startswith("$") and _validates_differently(old, new, tag)]
    if GUIDE_TAG in tags or any(_when_absent(old.zones.get(tag)) != _when_absent(new.zones.get(tag)) for tag in tags):
        return None
    return tags


def _validates_differently(old: Definitions, new: Definitions, tag: str) -> bool:
    before, after = old.zones.get(tag), new.zones.get(tag)
    found = changes(before, after)
    if before and after:
        for code in before.by_code.keys() & after.by_code.keys():
            found += changes(old.layout(before.by_code[code]), new.layout(after.by_code[code]))
    return any(_is_checked(change) for change in found)


def _is_checked(change: Change) -> bool:
    group = change.place[0].group if change.place else change.field
    return change.field not in _UNCHECKED_FIELDS and group not in ("usual", "isbd")


def _when_absent(table: ZoneTable | None) -> object:
    """Return all that decides whether a record is at fault for lacking this zone."""
    if table is None or not (table.rule(RuleKind.ZONE_EXPECTED) or Status.REQUIRED in table.statuses.values()):
        return None
    return table.statuses, table.record_types, table.rules, table.source, table.obsolete


def tags_to_reindex(old: Definitions, new: Definitions) -> list[str] | None:
    """Return the tags without which a record keeps its types, title, links and search entry, or None for all."""
    if _record_kinds(old) != _record_kinds(new):
        return None
    tags = tags_differing(old, new, derived_from)
    borrowers = {tag for tag, table in new.zones.items() if table.indexed_as == Index.LINKED}
    return sorted(borrowers.union(tags)) if tags else []


def _record_kinds(definitions: Definitions) -> object:
    """Return what decides a record's types, title and heading, and whether it may be linked."""
    types = [*definitions.document_types, *definitions.record_types]
    return (
        [(row.code, row.guide_codes, row.heading_tag, row.variant_tag, row.is_part) for row in types],
        definitions.title_tags,
        definitions.unlinkable_guide,
        definitions.authorities and _record_kinds(definitions.authorities),
    )


def derived_from(table: ZoneTable, definitions: Definitions) -> object:
    """Return what a record's links, sort title and search entry read in this table, or None if nothing."""
    is_heading = any(
        tag_fits(table.tag, row.heading_tag) or tag_fits(table.tag, row.variant_tag) for row in definitions.record_types
    )
    positions = [(row.role, row.name) for row in table.positions if row.role in (Role.FIRST_DATE, Role.LANGUAGE)]
    is_read = table.indexed_as or table.unsearchable or table.link_subfield or table.nonfiling_indicator
    if not (is_read or is_heading or positions):
        return None
    special = {row.code: row.check_digit for row in table.subfields if row.check_digit or definitions.layout(row)}
    link = table.link_type, table.link_subfield, table.link_kind, table.links
    return (
        table.indexed_as,
        table.indexed_subfields,
        table.unsearchable,
        {row.code: row.indexed_as for row in table.subfields if row.indexed_as},
        positions,
        table.nonfiling_indicator,
        link,
        special,
        set(definitions.references),
    )
