"""A record being edited. Unlike a stored one, its zones and subfields have keys, and it has boxes not yet filled."""

import json
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple, Self

from catalog.marc.alignment import align
from catalog.marc.corrections import place_in_order
from catalog.marc.json_text import json_text
from catalog.marc.record import GUIDE_TAG, MarcRecord, Subfield, Zone

GUIDE_KEY = 0

# Gives keys that no zone or box of the draft has ever had.
Keys = Iterator[int]


class Box(NamedTuple):
    """The input of one subfield. An empty one is no part of the record, unless the record came with it."""

    key: int
    code: str
    value: str = ""
    came_empty: bool = False

    @property
    def is_entered(self) -> bool:
        return bool(self.value) or self.came_empty


class Origin(StrEnum):
    """Why a zone that nobody has touched is on the sheet."""

    ENTERED = ""
    EXPECTED = "expected"  # the tables want it in this kind of record
    TEMPLATE = "template"  # a template proposes it; it is no part of the record until it is touched
    CAME_EMPTY = "came_empty"  # the record came with it, although it has no subfield


class SheetZone(NamedTuple):
    key: int
    tag: str
    indicators: str = ""
    boxes: tuple[Box, ...] = ()
    value: str | None = None
    origin: str = Origin.ENTERED
    demanded: str = ""  # codes that the reason for adding the zone makes obligatory
    twin: int | None = None  # the zone of which this one is the parallel form

    @property
    def marc(self) -> Zone:
        subfields = tuple([(code, value) for _key, code, value, came_empty in self.boxes if value or came_empty])
        return Zone(self.tag, self.indicators, subfields, self.value)

    @property
    def is_blank(self) -> bool:
        """Nothing was entered in it, so it is not saved."""
        return self.origin != Origin.CAME_EMPTY and not self.value and not any(box.is_entered for box in self.boxes)

    def box(self, key: int | None) -> Box | None:
        return next((box for box in self.boxes if box.key == key), None)

    def first_box(self, code: str) -> Box | None:
        return next((box for box in self.boxes if box.code == code), None)

    def with_box(self, changed: Box) -> Self:
        return self._replace(boxes=tuple(changed if box.key == changed.key else box for box in self.boxes))

    def holding(self, zone: Zone, keys: Keys, *, keeps_unfilled: bool = False) -> Self:
        """Give this zone other content. Boxes keep their keys where they can."""
        if zone == self.marc:
            return self
        origin = Origin.CAME_EMPTY if not (zone.value or zone.subfields or self.is_blank) else Origin.ENTERED
        boxes = _boxes_for(zone.subfields, self.boxes, keys)
        if zone.subfields and not keeps_unfilled:
            boxes = tuple(box for box in boxes if box.is_entered)
        return self._replace(indicators=zone.indicators, boxes=boxes, value=zone.value, origin=origin)


def _boxes_for(subfields: Iterable[Subfield], before: Sequence[Box], keys: Keys) -> tuple[Box, ...]:
    """Each subfield takes the key of an earlier box of its code. Unfilled boxes that are left keep their places."""
    unused: dict[str, deque[int]] = defaultdict(deque)
    for place in sorted(range(len(before)), key=lambda place: not before[place].is_entered):
        unused[before[place].code].append(place)
    reused = [(unused[code].popleft() if unused[code] else -1, code, value) for code, value in subfields]
    unfilled = deque(sorted(place for places in unused.values() for place in places if not before[place].is_entered))
    boxes = []
    for place, code, value in reused:
        while unfilled and unfilled[0] < place:
            boxes.append(before[unfilled.popleft()])
        boxes.append(Box(before[place].key if place >= 0 else next(keys), code, value, not value))
    return (*boxes, *(before[place] for place in unfilled))


def keyed(zone: Zone, keys: Keys) -> SheetZone:
    key = next(keys)
    boxes = tuple([Box(next(keys), code, value, not value) for code, value in zone.subfields])
    origin = Origin.ENTERED if zone.value or boxes else Origin.CAME_EMPTY
    return SheetZone(key, zone.tag, zone.indicators, boxes, zone.value, origin)


class Sheet(NamedTuple):
    guide: str
    zones: tuple[SheetZone, ...]
    family: str
    retrospective: bool = False
    heading_display: str = ""
    chosen: str = ""  # the codes that the cataloguer has set, which no longer follow what is typed

    @classmethod
    def of(cls, marc: MarcRecord, keys: Keys) -> Self:
        return cls(marc.guide, tuple([keyed(zone, keys) for zone in marc.zones]), marc.family)

    @classmethod
    def from_document(cls, document: str) -> Self:
        guide, rows, *rest = json.loads(document)
        for row in rows:
            row[3] = tuple(map(Box._make, row[3]))
        return cls(guide, tuple(map(SheetZone._make, rows)), *rest)

    def to_document(self) -> str:
        return json_text(self)

    @property
    def format_code(self) -> str:
        return MarcRecord(self.guide, (), self.family).format_code

    @property
    def entered_zones(self) -> list[SheetZone]:
        return [zone for zone in self.zones if zone.origin != Origin.TEMPLATE]

    @property
    def marc(self) -> MarcRecord:
        """The record as it is checked and shown. Its zones are `entered_zones`, blank ones included."""
        return MarcRecord(self.guide, tuple([zone.marc for zone in self.entered_zones]), self.family)

    def without_blank_zones(self) -> Self:
        return self._replace(zones=tuple(zone for zone in self.entered_zones if not zone.is_blank))

    def as_stored(self) -> Self:
        """Mark every zone as the record's own, whatever brought it onto the sheet."""
        zones = (
            zone if zone.origin == Origin.CAME_EMPTY else zone._replace(origin=Origin.ENTERED, demanded="", twin=None)
            for zone in self.without_blank_zones().zones
        )
        return self._replace(zones=tuple(zones))

    @property
    def guide_zone(self) -> SheetZone:
        return SheetZone(GUIDE_KEY, GUIDE_TAG, value=self.guide)

    def zone(self, key: int | None) -> SheetZone | None:
        return self.guide_zone if key == GUIDE_KEY else next((zone for zone in self.zones if zone.key == key), None)

    def with_zone(self, changed: SheetZone) -> Self:
        if changed.key == GUIDE_KEY:
            return self._replace(guide=changed.value or "")
        return self._replace(zones=tuple([changed if zone.key == changed.key else zone for zone in self.zones]))

    def with_zone_at(self, place: int, added: SheetZone) -> Self:
        return self._replace(zones=(*self.zones[:place], added, *self.zones[place:]))

    def with_zone_in_order(self, added: SheetZone) -> Self:
        return self.with_zone_at(place_in_order((zone.tag for zone in self.zones), added.tag), added)

    def holding(self, marc: MarcRecord, keys: Keys) -> Self:
        """Put another version of the record on the sheet. Its zones take the keys of those that they come from."""
        before = self.entered_zones
        origins = align([zone.marc for zone in before], marc.zones)
        zones = tuple(
            keyed(zone, keys) if origin is None else before[origin].holding(zone, keys)
            for zone, origin in zip(marc.zones, origins, strict=True)
        )
        sheet = self._replace(guide=marc.guide, zones=zones)
        for zone in self.zones:
            if zone.origin == Origin.TEMPLATE and (
                zone.tag in {each.tag for each in before} or not marc.first(zone.tag)
            ):
                sheet = sheet.with_zone_in_order(zone)
        return sheet
