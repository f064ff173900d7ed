"""The tables as they would be after an edit, and the records that the edit can concern."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any

from catalog.marc.headings import tag_fits
from catalog.marc.record import GUIDE_TAG
from catalog.marc.tables.definitions import Definitions, Formats, joined
from catalog.marc.tables.diff import changes
from catalog.marc.tables.rows import RuleKind, Status, ZoneTable

_UNCHECKED_FIELDS = {"label", "help", "default", "indexed_as", "indexed_subfields"}


def formats_with(
    formats: Formats, format_code: str, tables: Sequence[ZoneTable], deleted: Collection[str] = ()
) -> Formats:
    zones = {**formats[format_code].zones, **{table.tag: table for table in tables}}
    edited = replace(formats[format_code], zones={tag: table for tag, table in zones.items() if tag not in deleted})
    return joined({**formats, format_code: edited}.values())


def tags_differing(old: Definitions, new: Definitions, aspect: Callable[[ZoneTable, Definitions], Any]) -> list[str]:
    def of(definitions: Definitions, tag: str) -> Any:
        return aspect(definitions.zones[tag], definitions) if tag in definitions.zones else None

    return [tag for tag in sorted(old.zones.keys() | new.zones.keys()) if of(old, tag) != of(new, tag)]


def tags_judged_otherwise(old: Definitions, new: Definitions) -> list[str] | None:
    """A record that holds none of these zones has the same errors under both. None: any record may differ."""
    tags = tags_differing(old, new, lambda table, definitions: (table, [*map(definitions.layout, table.subfields)]))
    tags = [tag for tag in tags if not tag.startswith("$") and _judges_otherwise(old, new, tag)]
    if GUIDE_TAG in tags or any(_when_absent(old.zones.get(tag)) != _when_absent(new.zones.get(tag)) for tag in tags):
        return None
    return tags


def _judges_otherwise(old: Definitions, new: Definitions, tag: str) -> bool:
    before, after = old.zones.get(tag), new.zones.get(tag)
    found = changes(before, after)
    if before and after:
        for code in before.by_code.keys() & after.by_code.keys():
            found += changes(old.layout(before.by_code[code]), new.layout(after.by_code[code]))
    return any(change.field not in _UNCHECKED_FIELDS for change in found)


def _when_absent(table: ZoneTable | None) -> object:
    """All that decides whether a record is at fault for lacking this zone."""
    if table is None or not (table.rule(RuleKind.ZONE_EXPECTED) or Status.REQUIRED in table.statuses.values()):
        return None
    return table.statuses, table.record_types, table.rules, table.source, table.obsolete


def tags_derived_otherwise(old: Definitions, new: Definitions) -> list[str] | None:
    """A record that holds none of these zones keeps its types, title, links and search entry. None: any may not."""
    return None if _record_kinds(old) != _record_kinds(new) else tags_differing(old, new, derived_from)


def _record_kinds(definitions: Definitions) -> object:
    """What decides a record's types, title and heading, and whether it may be linked."""
    types = [*definitions.document_types, *definitions.record_types]
    return (
        [(row.code, row.guide_codes, row.heading_tag, row.variant_tag, row.is_part) for row in types],
        definitions.title_tags,
        definitions.unlinkable_guide,
        definitions.authorities and _record_kinds(definitions.authorities),
    )


def derived_from(table: ZoneTable, definitions: Definitions) -> object:
    """What a record's links, sort title and search entry read in this table; None if they read nothing."""
    is_heading = any(
        tag_fits(table.tag, row.heading_tag) or tag_fits(table.tag, row.variant_tag) for row in definitions.record_types
    )
    if not (table.indexed_as or table.link_subfield or table.nonfiling_indicator or is_heading):
        return None
    special = {row.code: row.check_digit for row in table.subfields if row.check_digit or definitions.layout(row)}
    link = table.link_type, table.link_subfield, table.link_kind, table.links
    return (
        table.indexed_as,
        table.indexed_subfields,
        table.nonfiling_indicator,
        link,
        special,
        set(definitions.references),
    )
