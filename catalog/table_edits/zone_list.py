"""The list of a format's zones, as the reference and the admin site both show it."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from catalog.definitions.registry import current_formats
from catalog.marc.folding import fold
from catalog.marc.record import GUIDE_TAG, INTERMARC
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import Row, ZoneTable
from catalog.models import choices
from catalog.wording.findings import tag_name


class ListedZone(NamedTuple):
    table: ZoneTable
    name: str
    url: str
    source: object
    letters: list[str]


def letters(row: Row, definitions: Definitions) -> list[str]:
    """Return the row's cells, in the order of the columns."""
    return [row.status(column.code) for column in definitions.document_types]


def in_reading_order(definitions: Definitions) -> list[ZoneTable]:
    return sorted(definitions.zones.values(), key=lambda table: (table.tag != GUIDE_TAG, table.is_reference, table.tag))


def zones_matching(definitions: Definitions, query: str) -> list[ZoneTable]:
    """Each word must start the tag, or occur in the label of the zone or of one of its subfields."""
    words = fold(query).split()

    def matches(table: ZoneTable) -> bool:
        text = fold(" ".join([tag_name(table.tag), table.label, *(row.label for row in table.subfields)]))
        return all(table.tag.startswith(word) if word.isdigit() else word in text for word in words)

    return [table for table in in_reading_order(definitions) if not words or matches(table)]


def zone_list(parameters: Mapping[str, Any], url_of: Callable[[str, str], str]) -> dict[str, Any] | None:
    """Return the context of `reference/zone_list.html`, or None for an unknown format.

    `url_of` takes a format and a tag.
    """
    formats = current_formats()
    definitions = formats.get(parameters.get("format") or INTERMARC)
    if definitions is None:
        return None
    query = parameters.get("q", "")
    zones = [
        ListedZone(
            table,
            tag_name(table.tag),
            url_of(definitions.code, table.tag),
            choices.SOURCES.get(table.source, ""),
            letters(table, definitions),
        )
        for table in zones_matching(definitions, query)
    ]
    return {
        "formats": formats.values(),
        "definitions": definitions,
        "query": query,
        "zones": zones,
        "statuses": choices.STATUSES,
    }
