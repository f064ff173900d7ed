"""What differs between two versions of a record: zone by zone, then word by word."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from difflib import SequenceMatcher
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from catalog.marc.alignment import align
from catalog.marc.record import GUIDE_LENGTH, GUIDE_TAG, MarcRecord, Zone

_WORD = re.compile(r"\s+|\S+")
# Comparing is quadratic: past this many words, all that lies between the common start and end is marked.
_MOST_WORDS = 1_000


class ChangeKind(StrEnum):
    ADDED = "added"
    REMOVED = "removed"
    CHANGED = "changed"
    MOVED = "moved"


class Part(StrEnum):
    INDICATOR = "indicator"
    CODE = "code"
    TEXT = "text"
    FIXED = "fixed"  # characters of the Guide or of a control zone


class Piece(NamedTuple):
    part: Part
    text: str
    changed: bool = False


_SPACE = Piece(Part.TEXT, " ")


class ZoneChange(NamedTuple):
    kind: ChangeKind
    tag: str
    before: Sequence[Piece]
    after: Sequence[Piece]


def changes(old: MarcRecord, new: MarcRecord) -> list[ZoneChange]:
    """List the changes in the new record's order, a removed zone where it stood. The Guide's lengths are ignored."""
    origins = align(old.zones, new.zones)
    in_order = _longest_ascending([origin for origin in origins if origin is not None])
    removed = sorted(set(range(len(old.zones))).difference(origins), reverse=True)
    found = _guide_change(old.guide, new.guide)
    for zone, origin in zip(new.zones, origins, strict=True):
        if origin is None:
            found.append(ZoneChange(ChangeKind.ADDED, zone.tag, (), pieces_of(zone)))
            continue
        while origin in in_order and removed and removed[-1] < origin:
            found.append(_removal(old.zones[removed.pop()]))
        if old.zones[origin] != zone:
            found.append(ZoneChange(ChangeKind.CHANGED, zone.tag, *_marked(old.zones[origin], zone)))
        elif origin not in in_order:
            found.append(ZoneChange(ChangeKind.MOVED, zone.tag, (), pieces_of(zone)))
    return found + [_removal(old.zones[index]) for index in reversed(removed)]


def pieces_of(zone: Zone) -> list[Piece]:
    return _joined(_words(zone))


def _removal(zone: Zone) -> ZoneChange:
    return ZoneChange(ChangeKind.REMOVED, zone.tag, pieces_of(zone), ())


def _guide_change(old: str, new: str) -> list[ZoneChange]:
    if len(old) == len(new) == GUIDE_LENGTH:
        old, new = (f"·····{guide[5:12]}·····{guide[17:]}" for guide in (old, new))
    if old == new:
        return []
    return [ZoneChange(ChangeKind.CHANGED, GUIDE_TAG, *_marked(Zone(GUIDE_TAG, value=old), Zone(GUIDE_TAG, value=new)))]


def _longest_ascending(numbers: list[int]) -> set[int]:
    """The most zones that kept their order; the others are the ones that moved."""
    ends: list[int] = []
    previous: dict[int, int | None] = {}
    for number in numbers:
        place = bisect_left(ends, number)
        previous[number] = ends[place - 1] if place else None
        ends[place : place + 1] = [number]
    kept: set[int] = set()
    last = ends[-1] if ends else None
    while last is not None:
        kept.add(last)
        last = previous[last]
    return kept


def _words(zone: Zone) -> list[Piece]:
    if zone.value is not None:
        return [Piece(Part.FIXED, character) for character in zone.value]
    words = [Piece(Part.INDICATOR, indicator) for indicator in zone.indicators]
    for code, value in zone.subfields:
        words += [Piece(Part.CODE, code), *(Piece(Part.TEXT, word) for word in _WORD.findall(value))]
    return words


def _marked(old: Zone, new: Zone) -> tuple[list[Piece], list[Piece]]:
    before, after = _words(old), _words(new)
    if old.is_control and len(before) == len(after):
        common = [(index, index) for index, piece in enumerate(before) if piece == after[index]]
    else:
        common = _common(before, after)
    return _marked_apart_from(before, {i for i, _ in common}), _marked_apart_from(after, {j for _, j in common})


def _common(before: list[Piece], after: list[Piece]) -> list[tuple[int, int]]:
    shortest = min(len(before), len(after))
    start = next((index for index in range(shortest) if before[index] != after[index]), shortest)
    end = next((back for back in range(shortest - start) if before[-1 - back] != after[-1 - back]), shortest - start)
    blocks = [(0, 0, start), (len(before) - end, len(after) - end, end)]
    middles = before[start : len(before) - end], after[start : len(after) - end]
    if max(map(len, middles)) <= _MOST_WORDS:
        matches = SequenceMatcher(None, *middles, autojunk=False).get_matching_blocks()
        # A lone space between two changed words is no likeness.
        blocks += [(start + i, start + j, size) for i, j, size in matches if middles[0][i : i + size] != [_SPACE]]
    return [(i + step, j + step) for i, j, size in blocks for step in range(size)]


def _marked_apart_from(words: list[Piece], unchanged: set[int]) -> list[Piece]:
    return _joined([word._replace(changed=index not in unchanged) for index, word in enumerate(words)])


def _joined(words: list[Piece]) -> list[Piece]:
    pieces: list[Piece] = []
    for (part, changed), run in groupby(words, lambda word: (word.part, word.changed)):
        texts = [word.text for word in run]
        pieces += [Piece(part, text, changed) for text in (texts if part == Part.CODE else ["".join(texts)])]
    return pieces
