"""Titles or headings from A to Z, with their variants among them. A page starts at a key, so all cost the same."""

from typing import Any, NamedTuple

from django.db.models import QuerySet

from catalog.marc.folding import plain
from catalog.models import Record, Variant
from catalog.models.keys import KEY_LENGTH, storable
from catalog.search.titles import AFTER_EVERY_TITLE, filed_text

PAGE_SIZE = 30


class Point(NamedTuple):
    """A place in the list: between two lines, just before the one that has this key and this record."""

    key: str
    record_id: int = 0


class BrowseLine(NamedTuple):
    point: Point
    record: Record
    variant: str  # empty on the line of the title or heading itself


class Stretch(NamedTuple):
    lines: list[BrowseLine]
    previous: Point | None  # the lines before end here
    next: Point | None  # the lines after start here


def point_of(text: str) -> Point:
    return Point(storable(plain(filed_text(text)), KEY_LENGTH))


def browse(point: Point, *, authorities: bool, backwards: bool = False) -> Stretch:
    """Return the lines from this point on, or else those that end there. Past the end, they are the last ones."""
    after = _neighbours(point, authorities, backwards=False)
    before = _neighbours(point, authorities, backwards=True)[::-1]
    around = before + after
    start = max(0, len(before) - PAGE_SIZE) if backwards or not after else len(before)
    shown, rest = around[start : start + PAGE_SIZE], around[start + PAGE_SIZE :]
    records = Record.objects.in_bulk([each.record_id for each, _text in shown])
    lines = [BrowseLine(each, records[each.record_id], text) for each, text in shown if each.record_id in records]
    return Stretch(lines, shown[0][0] if start else None, rest[0][0] if rest else None)


def _neighbours(point: Point, authorities: bool, *, backwards: bool) -> list[tuple[Point, str]]:
    def nearest(rows: QuerySet[Any], key: str, record: str, *others: str) -> list[tuple[Any, ...]]:
        if backwards:
            rows = rows.filter(**{f"{key}__lte": point.key}).order_by(f"-{key}", f"-{record}")
        else:
            rows = rows.filter(**{f"{key}__gte": point.key, f"{key}__lt": AFTER_EVERY_TITLE}).order_by(key, record)
        rows = rows.exclude(**{key: point.key, f"{record}__{'gte' if backwards else 'lt'}": point.record_id})
        return list(rows.values_list(key, record, *others)[: PAGE_SIZE + 1])

    own = nearest(Record.objects.live().filter(is_authority=authorities), "sort_title", "pk")
    variants = nearest(Variant.objects.filter(kind=int(authorities)), "key", "record_id", "text")
    lines = [(Point(key, pk), "".join(text)) for key, pk, *text in own + variants]
    return sorted(lines, reverse=backwards)[: PAGE_SIZE + 1]
