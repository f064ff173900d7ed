"""Likely duplicates: of one record, and in the whole catalogue."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from django.db.models import Count

from catalog.marc import coded, headings
from catalog.marc.folding import plain
from catalog.marc.isbd import isbd_text
from catalog.marc.links.copies import work_author
from catalog.marc.links.numbers import host_number
from catalog.marc.match_keys import ISBN, SOURCE, are_other_volumes, match_keys, numbers_of
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions, Formats
from catalog.marc.tables.rows import Role
from catalog.models import MatchKey, Record
from catalog.records.columns import derive_columns

HEADING, TITLE, NUMBER = "heading", "title", "number"

GROUPS_A_PAGE = 20
_DUPLICATES_SHOWN = 5
_IDENTIFYING_AREAS = (1, 2, 3, 4)  # title, edition, numbering or scale, and publication
_MOST_KEYS = 50
_READ_IN_GROUP = 200
# A page of the report stops after this many titles, even if few of them were duplicates.
_TITLES_A_PAGE = 200
# Every edit runs this, and Django would take longer to write it than the database takes to answer.
_SHARING = f"""
    SELECT r.*, k.key AS shared_key FROM catalog_matchkey k JOIN catalog_record r ON r.id = k.record_id
    WHERE k.key IN ({{keys}}) AND k.record_id <> %s ORDER BY k.key, k.record_id LIMIT {_DUPLICATES_SHOWN}
"""


class Duplicate(NamedTuple):
    record: Record
    shared: str  # `HEADING`, or a kind of number


class DuplicateGroup(NamedTuple):
    records: list[Record]
    shared: str


class Report(NamedTuple):
    groups: list[DuplicateGroup]
    last: str | None  # where the next page starts, if there is one


def duplicates_of(marc: MarcRecord, definitions: Definitions, own_pk: int | None) -> list[Duplicate]:
    """The catalogue's other records that have this heading, ISBN, ISSN or source."""
    if definitions.is_authority:
        columns = Record()
        derive_columns(columns, marc, definitions)
        namesakes = (
            Record.objects.live().filter(is_authority=True, sort_title=columns.sort_title).exclude(pk=own_pk or 0)
        )
        own = _likeness(marc, definitions)
        found = namesakes.order_by("pk")[:_READ_IN_GROUP] if columns.title else ()
        same = (
            each for each in found if each.format_code == definitions.code and _likeness(each.marc, definitions) == own
        )
        return [Duplicate(each, HEADING) for each in same][:_DUPLICATES_SHOWN]
    if not (keys := match_keys(marc, definitions)[:_MOST_KEYS]):
        return []
    held = Record.objects.raw(_SHARING.format(keys=", ".join(["%s"] * len(keys))), [*keys, own_pk or 0])
    return list({each.pk: Duplicate(each, _kind_of(each.__dict__["shared_key"])) for each in held}.values())


def report(by: str, after: str, formats: Formats) -> Report:
    """One page of groups, in the order of the number, heading or title that they share."""
    if by == NUMBER:
        shared = MatchKey.objects.filter(key__gt=after).values("key").annotate(count=Count("*")).filter(count__gt=1)
        keys = list(shared.order_by("key").values_list("key", flat=True)[: GROUPS_A_PAGE + 1])
        groups: dict[tuple[Record, ...], str] = {}  # two records that share two numbers are listed once
        for key in keys[:GROUPS_A_PAGE]:
            sharing = Record.objects.filter(match_keys__key=key).order_by("pk")[:_READ_IN_GROUP]
            groups |= dict.fromkeys(_mergeable(list(sharing), _kind_of(key), formats), _kind_of(key))
        last = keys[GROUPS_A_PAGE - 1] if len(keys) > GROUPS_A_PAGE else None
        return Report([DuplicateGroup(list(records), kind) for records, kind in groups.items()], last)
    live = Record.objects.live().filter(is_authority=by == HEADING)
    repeated = live.filter(sort_title__gt=after).values("sort_title").annotate(count=Count("*")).filter(count__gt=1)
    titles = list(repeated.order_by("sort_title").values_list("sort_title", flat=True)[:_TITLES_A_PAGE])
    found: list[DuplicateGroup] = []
    for title in titles:
        namesakes = list(live.filter(sort_title=title).order_by("pk")[:_READ_IN_GROUP])
        found += [DuplicateGroup(records, by) for records in _alike(namesakes, formats)]
        if len(found) >= GROUPS_A_PAGE and title != titles[-1]:
            return Report(found, title)
    return Report(found, titles[-1] if len(titles) == _TITLES_A_PAGE else None)


def _kind_of(key: str) -> str:
    return key.split("|")[1]


def _mergeable(records: list[Record], shared: str, formats: Formats) -> Iterator[tuple[Record, ...]]:
    """Group records that share a number. A set and its volumes share an ISBN, and are no duplicates."""
    groups: list[list[tuple[Record, MarcRecord]]] = []
    for record in records:
        marc, definitions = record.marc, formats[record.format_code]
        for group in groups:
            first, theirs = group[0]
            is_apart = shared == ISBN and are_other_volumes(marc, theirs, definitions)
            if first.record_type == record.record_type and not is_apart:
                group.append((record, marc))
                break
        else:
            groups.append([(record, marc)])
    return (tuple(record for record, _marc in group) for group in groups if len(group) > 1)


def _alike(records: list[Record], formats: Formats) -> Iterator[list[Record]]:
    groups: dict[Hashable, list[Record]] = defaultdict(list)
    for record in (each for each in records if each.title):
        groups[_likeness(record.marc, formats[record.format_code])].append(record)
    for group in groups.values():
        standard = [
            frozenset(each for each in numbers_of(record.marc, formats[record.format_code]) if each.kind != SOURCE)
            for record in group
        ]
        are_distinct_editions = all(standard) and len(frozenset().union(*standard)) == sum(map(len, standard))
        if len(group) > 1 and not are_distinct_editions:
            yield group


def _likeness(marc: MarcRecord, definitions: Definitions) -> Hashable:
    """What two records must share: their types, and a heading or else the description of one edition."""
    types = (definitions.code, definitions.record_type_of(marc.guide), definitions.document_type_of(marc.guide))
    if definitions.is_authority:
        zones = [*headings.headings_of(marc, definitions)[:1], work_author(marc, definitions)]
        return types, tuple((zone.tag, plain(headings.heading_text(zone))) for zone in zones if zone)
    year = coded.record_value(marc, definitions, Role.FIRST_DATE)
    # One host often has several analytics of one title, such as the takes of a song.
    host = host_number(marc, definitions)
    whole = tuple(zone for zone in marc.zones if not zone.is_control) if host else ()
    return types, year, host, whole, plain(isbd_text(marc, definitions, _IDENTIFYING_AREAS))
