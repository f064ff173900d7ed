"""Following zones from one version of a record to another, although they have no identity of their own."""

from collections import defaultdict, deque
from collections.abc import Sequence
from difflib import SequenceMatcher

from catalog.marc.record import Zone

# Beyond this many pairs of changed zones with one tag, they are paired in order rather than compared.
_MOST_COMPARISONS = 2_500
_LONGEST_COMPARED = 300


def align(old_zones: Sequence[Zone], new_zones: Sequence[Zone]) -> list[int | None]:
    """For each new zone, its index among the old ones, or None if it was added. No index is given twice.

    Equal zones are paired first, wherever they moved. What remains is paired within each tag, the most alike first.
    """
    origins: list[int | None] = [None] * len(new_zones)
    _pair_in_place(old_zones, new_zones, origins)
    _pair_moved(old_zones, new_zones, origins)
    _pair_changed(old_zones, new_zones, origins)
    return origins


def _pair_in_place(old: Sequence[Zone], new: Sequence[Zone], origins: list[int | None]) -> None:
    """Pair the common start and end first, so that of two identical zones the one that stayed is recognised."""
    shortest = min(len(old), len(new))
    start = 0
    while start < shortest and old[start] == new[start]:
        origins[start] = start
        start += 1
    for back in range(1, shortest - start + 1):
        if old[-back] != new[-back]:
            break
        origins[-back] = len(old) - back


def _pair_moved(old: Sequence[Zone], new: Sequence[Zone], origins: list[int | None]) -> None:
    free: dict[Zone, deque[int]] = defaultdict(deque)
    for index in _unpaired(old, origins):
        free[old[index]].append(index)
    for index, zone in enumerate(new):
        if origins[index] is None and free.get(zone):
            origins[index] = free[zone].popleft()


def _pair_changed(old: Sequence[Zone], new: Sequence[Zone], origins: list[int | None]) -> None:
    by_tag: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for index in _unpaired(old, origins):
        by_tag[old[index].tag][0].append(index)
    for index, origin in enumerate(origins):
        if origin is None:
            by_tag[new[index].tag][1].append(index)
    for before, after in by_tag.values():
        if 1 < len(before) * len(after) <= _MOST_COMPARISONS:
            ranked = sorted((-likeness(old[i], new[j]), abs(i - j), i, j) for i in before for j in after)
            pairs = [(i, j) for _, _, i, j in ranked]
        else:
            pairs = list(zip(before, after, strict=False))
        taken = set()
        for i, j in pairs:
            if i not in taken and origins[j] is None:
                origins[j] = i
                taken.add(i)


def _unpaired(old: Sequence[Zone], origins: Sequence[int | None]) -> list[int]:
    taken = set(origins)
    return [index for index in range(len(old)) if index not in taken]


def likeness(one: Zone, other: Zone) -> float:
    """From 0 to 1: the share of their text that two zones have in common."""
    return SequenceMatcher(None, _letter_pairs(one), _letter_pairs(other), autojunk=False).quick_ratio()


def _letter_pairs(zone: Zone) -> list[str]:
    text = zone.value or zone.indicators + "".join(f"${code}{value}" for code, value in zone.subfields)
    return [text[index : index + 2] for index in range(min(len(text), _LONGEST_COMPARED))]
