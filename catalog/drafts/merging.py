"""Merging two edits of one record, zone by zone. The three sheets share their keys."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

from catalog.drafts.sheet import GUIDE_KEY, Keys, Sheet, SheetZone, keyed
from catalog.marc.headings import transfer
from catalog.marc.links.parts import parts_of
from catalog.marc.record import Zone
from catalog.marc.tables.rows import ZoneTable


class Resolution(StrEnum):
    MINE = "mine"
    THEIRS = "theirs"
    BOTH = "both"


class Clash(NamedTuple):
    """Both changed this zone, each in their own way. None: that side removed it."""

    key: int
    mine: Zone | None
    theirs: Zone | None


class MergedSheet(NamedTuple):
    sheet: Sheet
    clashes: list[Clash]  # those that no choice has settled; `sheet` holds our side of them


def merge(
    base: Sheet,
    mine: Sheet,
    theirs: Sheet,
    choices: Mapping[int, str],
    keys: Keys,
    link_tables: Mapping[str, ZoneTable],
) -> MergedSheet:
    clashes: list[Clash] = []
    based, ours, others = ({zone.key: zone for zone in sheet.zones} for sheet in (base, mine, theirs))
    added_by_us = [zone.marc for zone in mine.entered_zones if zone.key not in based]
    zones: list[SheetZone] = []
    for key in _merged_order(list(based), list(ours), list(others)):
        old, our, their = (zone.marc if (zone := side.get(key)) else None for side in (based, ours, others))
        if old is None and their in added_by_us:
            continue
        if their in (old, our):
            kept = [ours.get(key)]
        elif our == old or choices.get(key) == Resolution.THEIRS:
            kept = [others.get(key)]
        elif old and our and their and (link := _merged_link(old, our, their, link_tables.get(old.tag))):
            kept = [ours[key].holding(link, keys, keeps_unfilled=True)]
        elif choices.get(key) == Resolution.BOTH and our and their:
            kept = [others[key], keyed(our, keys)]
        else:
            kept = [ours.get(key)]
            if choices.get(key) != Resolution.MINE:
                clashes.append(Clash(key, our, their))
        zones += filter(None, kept)
    guide = _merged_guide(base.guide, mine.guide, theirs.guide)
    if guide is None and GUIDE_KEY not in choices:
        clashes.insert(0, Clash(GUIDE_KEY, mine.guide_zone.marc, theirs.guide_zone.marc))
    return MergedSheet(
        Sheet(
            guide or (theirs if choices.get(GUIDE_KEY) == Resolution.THEIRS else mine).guide,
            tuple(zones),
            mine.family,
            (theirs if mine.retrospective == base.retrospective else mine).retrospective,
            (theirs if mine.heading_display == base.heading_display else mine).heading_display,
        ),
        clashes,
    )


def _merged_link(old: Zone, our: Zone, their: Zone, table: ZoneTable | None) -> Zone | None:
    """Merge a link zone where one side only took the new heading, and the other only changed its own subfields."""
    numbers, *others = ([part.number for part in parts_of(zone, table)] for zone in (old, our, their))
    if table is None or len(numbers) != 1 or others != [numbers, numbers]:
        return None
    (number,) = numbers
    for heading, own in ((their, our), (our, their)):
        if transfer(old, table, number, heading) == heading and transfer(own, table, number, old) == own:
            return transfer(own, table, number, heading)
    return None


def _merged_guide(base: str, mine: str, theirs: str) -> str | None:
    """Merge the Guide position by position. Return None if both sides changed the same one."""
    if mine == base or theirs in (base, mine):
        return theirs if mine == base else mine
    if not len(base) == len(mine) == len(theirs):
        return None
    positions = list(zip(base, mine, theirs, strict=True))
    if any(len(set(characters)) == 3 for characters in positions):
        return None
    return "".join(their if our == old else our for old, our, their in positions)


def _merged_order(base: Sequence[int], mine: Sequence[int], theirs: Sequence[int]) -> list[int]:
    """Keep our order if we moved anything, else theirs. A key that only the other side has follows its neighbour."""
    shared = set(base) & set(mine)
    we_moved = [key for key in base if key in shared] != [key for key in mine if key in shared]
    order, other = (list(mine), theirs) if we_moved else (list(theirs), mine)
    present, place = set(order), 0
    for key in other:
        if key in present:
            place = order.index(key) + 1
        else:
            order.insert(place, key)
            place += 1
    return order
