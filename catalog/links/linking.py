"""Which authority answers to a number, and which records name it."""

from collections.abc import Iterable, Mapping

from django.conf import settings
from django.db.models import QuerySet

from catalog.definitions.registry import current_formats
from catalog.marc.headings import authority_number, headings_of, holds_heading, linked_number, refreshed_zone
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.models import Link, Record
from catalog.models.keys import key
from catalog.support.chunks import QUERY_SIZE, among, chunks

_READ_UNDER_LOCK = 50


def authorities_by_number(numbers: Iterable[str], family: str) -> dict[str, Record]:
    """The live authorities that bear these numbers. Where an import has added a twin, the older one answers."""
    wanted = {key(number): number for number in numbers if number}
    found: dict[str, Record] = {}
    for keys in chunks(wanted, QUERY_SIZE):
        bearers = Record.objects.live().filter(is_authority=True, format_code=f"{family}-authority")
        for authority in sorted(bearers.filter(number__in=among(keys)), key=lambda record: record.pk):
            found.setdefault(wanted[authority.number], authority)
    return found


def twins_of(authority: Record) -> QuerySet[Record]:
    """The other live authorities with the same number."""
    bearers = Record.objects.live().filter(is_authority=True, number=authority.number)
    return bearers.filter(format_code=authority.format_code).exclude(pk=authority.pk)


def links_to(authority: Record) -> QuerySet[Link]:
    """One link for each live record that uses this authority, in the order of the records."""
    if not authority.number or authority.deleted_at or twins_of(authority).filter(pk__lt=authority.pk).exists():
        return Link.objects.none()
    return Link.objects.filter(number=authority.number, family=authority.family).order_by("record_id")


def is_linked(authority: Record) -> bool:
    """Whether records would be left without their authority if this one went."""
    return links_to(authority).exists() and not twins_of(authority).exists()


def heading_changes(old: MarcRecord, new: MarcRecord, definitions: Definitions) -> bool:
    return list(headings_of(old, definitions)) != list(headings_of(new, definitions))


def display_of(heading_display: str) -> str:
    """A record's own display option, else the site's."""
    return heading_display or settings.HEADING_DISPLAY


def wanted_types(marc: MarcRecord, definitions: Definitions) -> dict[str, str]:
    """Each number that the record names, with the type of authority that its zones call for; empty if they disagree."""
    wanted: dict[str, str] = {}
    for zone in marc.zones:
        table = definitions.zones.get(zone.tag)
        if table and table.link_type and (number := zone.first(table.link_subfield)):
            wanted[number] = table.link_type if wanted.get(number, table.link_type) == table.link_type else ""
    return wanted


def following(record: Record, before: MarcRecord, after: MarcRecord, definitions: Definitions) -> MarcRecord | None:
    """The record's content once its authority has gone from `before` to `after`; None if it stays as it is.

    A zone that came with another of the parallel headings than the one we would choose keeps it while it is valid.
    """
    marc, number, display = record.marc, authority_number(after), display_of(record.heading_display)
    headings = headings_of(after, definitions)

    def followed(zone: Zone) -> Zone:
        table = definitions.zones.get(zone.tag)
        if table is None or linked_number(zone, table) != number:
            return zone
        is_valid = any(holds_heading(zone, table, heading, definitions) for heading in headings)
        chosen = refreshed_zone(zone, marc, number, before, definitions, display)
        if is_valid and not holds_heading(zone, table, chosen, definitions):
            return zone
        return refreshed_zone(zone, marc, number, after, definitions, display)

    zones = tuple(map(followed, marc.zones))
    return None if zones == marc.zones else marc._replace(zones=zones)


def records_to_change(authority: Record, marc: MarcRecord) -> int:
    """How many records saving `marc` over this authority would rewrite."""
    if not authority.is_authority:
        return 0
    formats = current_formats()
    if not heading_changes(authority.marc, marc, formats[authority.format_code]):
        return 0
    return _count_following(authority, marc, formats)


def may_change_records(authority: Record, marc: MarcRecord) -> bool:
    """Like `records_to_change`, but quick enough to ask under the write lock: with many links, it says yes unread."""
    if not authority.is_authority or not heading_changes(
        authority.marc, marc, current_formats()[authority.format_code]
    ):
        return False
    return links_to(authority)[_READ_UNDER_LOCK:].exists() or records_to_change(authority, marc) > 0


def records_out_of_step(authority: Record) -> int:
    """How many linked records do not hold the authority's heading as it stands."""
    return _count_following(authority, authority.marc, current_formats())


def _count_following(authority: Record, after: MarcRecord, formats: Mapping[str, Definitions]) -> int:
    before = authority.marc
    linked = Record.objects.filter(pk__in=links_to(authority).values("record_id"))
    records = linked.only("document", "heading_display", "format_code").iterator()
    return sum(following(record, before, after, formats[record.format_code]) is not None for record in records)
