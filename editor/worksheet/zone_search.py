"""Finding a zone by its tag, its label, the labels of its subfields or its help."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.marc.folding import plain
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import ZoneTable
from editor.worksheet.codes import ranked

_FEWEST_LETTERS = 3  # fewer would find nearly every zone


class ZoneMatch(NamedTuple):
    table: ZoneTable
    reason: str = ""  # where the words were found, if not in the zone's own tag or label


def is_usual(table: ZoneTable, scope: Scope) -> bool:
    return scope.starts_with(table) or (scope.usual(table) is not None and scope.offers(table))


def matching_zones(query: str, scope: Scope) -> list[ZoneMatch]:
    """List the zones named by the query, then those that mention it. In each group the usual ones lead."""
    tables, words = scope.definitions.entry_zones, plain(query)
    named = ranked(query, ((table.tag, table.label, table) for table in tables))
    named.sort(key=lambda table: (table.tag != query and plain(table.label) != words, not is_usual(table, scope)))
    if len(words) < _FEWEST_LETTERS or words.isdigit():
        return [ZoneMatch(table) for table in named]
    tags = {table.tag for table in named}
    others = [
        ZoneMatch(table, reason)
        for table in tables
        if table.tag not in tags and (reason := next(_mentions(table, words.split()), ""))
    ]
    others.sort(key=lambda match: (not is_usual(match.table, scope), not match.reason.startswith("$")))
    return [*map(ZoneMatch, named), *others]


def _mentions(table: ZoneTable, words: list[str]) -> Iterator[str]:
    for row in table.subfields:
        if _has_all(f"{table.label} {row.label}", words):
            yield f"${row.code} {row.label}"
    if _has_all(f"{table.label} {table.help}", words):
        yield _("Aide : %(help)s") % {"help": table.help}


_plain = lru_cache(maxsize=8192)(plain)


def _has_all(text: str, words: list[str]) -> bool:
    return all(f" {word}" in f" {_plain(text)}" for word in words)
