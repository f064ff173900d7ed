"""A serial's history laid out as a diagram: one row a generation, from the oldest down."""

import textwrap
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import chain, pairwise
from statistics import fmean
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.links.history import History, Succession, Title
from catalog.marc.links.copies import comparable, lent_subfields
from catalog.marc.links.serials import years_of
from catalog.marc.tables.definitions import Definitions

WIDTH, HEIGHT = 250, 66
_COLUMN, _ROW, _MARGIN = WIDTH + 24, HEIGHT + 54, 4
_LINE_LENGTH = 32
# An arrow that skips a row runs so far from the boxes, then down or up a lane of its own.
_CLEARANCE, _LANE = 14, 130


class Node(NamedTuple):
    title: Title
    name: str
    lines: list[str]
    details: str
    x: int
    y: int

    @property
    def url(self) -> str:
        record = self.title.record or self.title.binned
        return record.get_absolute_url() if record else ""


class Arrow(NamedTuple):
    earlier: Node
    later: Node
    change: Succession
    path: str
    label_x: int
    label_y: int
    closes_circle: bool


class Diagram(NamedTuple):
    nodes: list[Node]
    arrows: list[Arrow]
    width: int
    height: int
    is_cut: bool

    @property
    def has_circle(self) -> bool:
        return any(arrow.closes_circle for arrow in self.arrows)


def diagram_of(history: History, definitions: Definitions) -> Diagram:
    earlier, closing = _without_circles(history)
    partners = _partners(history)
    rows, pitch = _generations(earlier, partners), WIDTH + _LANE if partners else _COLUMN
    columns, top = max(map(len, rows)), _MARGIN + (_CLEARANCE if closing or partners else 0)
    nodes: dict[str, Node] = {}
    for rank, row in enumerate(rows):
        # Under its own predecessors, so that few arrows cross.
        row.sort(key=lambda number: (fmean([nodes[each].x for each in earlier[number]] or [0]), number))
        for place, number in enumerate(_with_partners_together(row, partners)):
            x = _MARGIN + (2 * place + columns - len(row)) * pitch // 2
            nodes[number] = _node(history.titles[number], definitions, x, top + rank * _ROW)
    arrows, width = [], 2 * _MARGIN + (columns - 1) * pitch + WIDTH
    for change in history.changes:
        start, end = nodes[change.earlier], nodes[change.later]
        if end.y - start.y == _ROW:
            route = _straight(start, end)
        elif change.is_side_by_side and end.y == start.y and abs(end.x - start.x) == pitch:
            route = _across(start, end)
        else:
            route, width = _detour(start, end, width + _LANE // 2), width + _LANE
        arrows.append(Arrow(start, end, change, *route, change in closing))
    arrows.sort(key=lambda arrow: (arrow.earlier.y, arrow.earlier.x, arrow.later.x))
    return Diagram(list(nodes.values()), arrows, width, 2 * top + (len(rows) - 1) * _ROW + HEIGHT, history.is_cut)


def _without_circles(history: History) -> tuple[dict[str, set[str]], set[Succession]]:
    """Each title's predecessors, less one link of each circle; and those links."""
    successions = {(change.earlier, change.later): change for change in history.changes if not change.is_side_by_side}
    earlier: dict[str, set[str]] = {number: set() for number in sorted(history.titles)}
    for first, second in successions:
        earlier[second].add(first)
    closing: set[Succession] = set()
    while True:
        try:
            TopologicalSorter({number: sorted(others) for number, others in earlier.items()}).prepare()
            return earlier, closing
        except CycleError as circle:
            first, second = max(pairwise(circle.args[1]))
            earlier[second].remove(first)
            closing.add(successions[first, second])


def _partners(history: History) -> dict[str, set[str]]:
    partners: dict[str, set[str]] = {}
    for change in history.changes:
        if change.is_side_by_side:
            partners.setdefault(change.earlier, set()).add(change.later)
            partners.setdefault(change.later, set()).add(change.earlier)
    return partners


def _generations(earlier: dict[str, set[str]], partners: dict[str, set[str]]) -> list[list[str]]:
    """A title stands under all its predecessors, or else just above its first successor, or else beside its partner."""
    rank: dict[str, int] = {}
    for number in TopologicalSorter(earlier).static_order():
        rank[number] = max((rank[each] + 1 for each in earlier[number]), default=0)
    placed: dict[str, int] = {}
    for number, predecessors in earlier.items():
        successors = [rank[other] for other in earlier if number in earlier[other]]
        if predecessors or successors:
            placed[number] = rank[number] if predecessors else min(successors) - 1
    rows = defaultdict(list)
    for number in earlier:
        beside = [placed[each] for each in partners.get(number, ()) if each in placed]
        rows[placed.get(number, min(beside, default=0))].append(number)
    return [rows[each] for each in sorted(rows)]


def _with_partners_together(row: list[str], partners: dict[str, set[str]]) -> list[str]:
    groups = ([number, *(other for other in row if other in partners.get(number, ()))] for number in row)
    return list(dict.fromkeys(chain(*groups)))


def _node(title: Title, definitions: Definitions, x: int, y: int) -> Node:
    if title.record is None:
        name, *numbers = [comparable(value) for value in title.quoted] or [title.number]
        details = " · ".join([_("Dans la corbeille") if title.binned else _("Absente du catalogue"), *numbers[-1:]])
    else:
        marc = title.record.marc
        name, *numbers = [comparable(value) for _code, value in lent_subfields(marc, definitions)] or [title.number]
        details = " · ".join(filter(None, [years_of(marc, definitions), *numbers]))
    return Node(title, name, textwrap.wrap(name, _LINE_LENGTH, max_lines=2, placeholder="…"), details, x, y)


def _straight(start: Node, end: Node) -> tuple[str, int, int]:
    """Return the path to the next row, and the place of its label."""
    x1, y1, x2, y2 = start.x + WIDTH // 2, start.y + HEIGHT, end.x + WIDTH // 2, end.y
    # Arrows that meet at one title arrive side by side.
    x2 += max(-WIDTH // 3, min(WIDTH // 3, (x1 - x2) // 2))
    middle = (y1 + y2) // 2
    return f"M{x1} {y1}C{x1} {middle} {x2} {middle} {x2} {y2}", (x1 + x2) // 2, middle


def _across(start: Node, end: Node) -> tuple[str, int, int]:
    x1, x2, y = min(start.x, end.x) + WIDTH, max(start.x, end.x), start.y + HEIGHT // 2
    return f"M{x1} {y}H{x2}", (x1 + x2) // 2, y - _CLEARANCE


def _detour(start: Node, end: Node, lane: int) -> tuple[str, int, int]:
    """Keep between the rows and to their right: behind a box, the arrow would seem to start or end there."""
    x1, x2 = (node.x + WIDTH - _CLEARANCE for node in (start, end))
    y1, y2 = start.y + HEIGHT + _CLEARANCE, end.y - _CLEARANCE
    return f"M{x1} {start.y + HEIGHT}V{y1}H{lane}V{y2}H{x2}V{end.y}", lane, (y1 + y2) // 2
