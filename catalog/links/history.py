"""The history of a serial: every title that it reaches by links to earlier, later and merging titles."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from django.db import connection

from catalog.links.targets import Wanted, in_bin, records_by_number
from catalog.marc.links.copies import copied_subfields
from catalog.marc.links.parts import links_of, relation_label
from catalog.marc.links.reciprocals import reciprocal_label
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import TITLE_CHANGES, LinkKind
from catalog.models import Link, Record

MOST_TITLES = 60

# A recursive query may name itself only once, so each title is joined twice, once for each way. UNION ends a circle.
_REACHED = f"""
    WITH RECURSIVE reached(number) AS (
        SELECT CAST(%(number)s AS text)
        UNION
        SELECT COALESCE(outward.number, source.number)
        FROM reached
        CROSS JOIN (SELECT 0 AS back UNION ALL SELECT 1) AS way
        LEFT JOIN {Record._meta.db_table} AS own
            ON way.back = 0 AND own.number = reached.number AND own.format_code = %(format)s
        LEFT JOIN {Link._meta.db_table} AS outward
            ON outward.record_id = own.id AND outward.kind IN (%(earlier)s, %(later)s, %(merging)s)
        LEFT JOIN {Link._meta.db_table} AS inward
            ON way.back = 1 AND inward.number = reached.number AND inward.family = %(format)s
            AND inward.kind IN (%(earlier)s, %(later)s, %(merging)s)
        LEFT JOIN {Record._meta.db_table} AS source ON source.id = inward.record_id
        WHERE COALESCE(outward.number, source.number) <> ''
    )
    SELECT number FROM reached LIMIT %(limit)s
"""


class Title(NamedTuple):
    number: str
    record: Record | None
    # For when no live record has the number: the title and the ISSN that a link gives it, and its record in the bin.
    quoted: tuple[str, ...] = ()
    binned: Record | None = None


class Succession(NamedTuple):
    """`later` follows `earlier`. Each label is what one of the two records says of the other, if it says anything."""

    earlier: str
    later: str
    forward_label: str = ""
    backward_label: str = ""
    implied_label: str = ""  # the forward label that the backward one calls for
    is_side_by_side: bool = False  # the two merge, and neither follows the other


class History(NamedTuple):
    titles: dict[str, Title]
    changes: list[Succession]
    is_cut: bool


def history_of(record: Record, definitions: Definitions) -> History | None:
    if record.is_authority or record.deleted_at or not record.number:
        return None
    numbers = _reached(record)
    held = {**records_by_number(numbers[1:MOST_TITLES], record.format_code), record.number: record}
    # A merged or derived record may be reached by two numbers, and is drawn once.
    current = {number: held[number].number if number in held else number for number in numbers[:MOST_TITLES]}
    held = {each.number: each for each in held.values()}
    binned = in_bin([Wanted(number, False) for number in current.values() if number not in held], record.family)
    titles = {each: Title(each, held.get(each), binned=binned.get(Wanted(each, False))) for each in current.values()}
    changes: dict[Succession, Succession] = {}
    for number, each in held.items():
        for part in links_of(each.marc, definitions):
            other = current.get(part.number, part.number)
            if part.table.kind not in TITLE_CHANGES or other not in titles:
                continue
            if quoted := copied_subfields(part):
                titles[other] = titles[other]._replace(quoted=tuple(value for _code, value in sorted(quoted)))
            is_merger = part.table.kind == LinkKind.MERGING
            is_forward = number < other if is_merger else part.table.kind == LinkKind.LATER
            earlier, later = (number, other) if is_forward else (other, number)
            pair = Succession(earlier, later, is_side_by_side=is_merger)
            change, label = changes.get(pair, pair), relation_label(part)
            if is_forward:
                changes[pair] = change._replace(forward_label=label)
            else:
                changes[pair] = change._replace(backward_label=label, implied_label=reciprocal_label(part, definitions))
    return History(titles, _each_merger_once(changes.values()), len(numbers) > MOST_TITLES) if changes else None


def _each_merger_once(changes: Collection[Succession]) -> list[Succession]:
    """Two titles that lead to the same one need no link between them to show that they merge."""
    later = defaultdict(set)
    for change in changes:
        if not change.is_side_by_side:
            later[change.earlier].add(change.later)
    return sorted(each for each in changes if not (each.is_side_by_side and later[each.earlier] & later[each.later]))


def _reached(record: Record) -> list[str]:
    values: dict[str, str | int] = {"number": record.number, "format": record.format_code, "limit": MOST_TITLES + 1}
    with connection.cursor() as cursor:
        cursor.execute(_REACHED, values | {kind.value: kind.value for kind in TITLE_CHANGES})
        return [number for (number,) in cursor.fetchall()]
