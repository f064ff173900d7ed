"""Finding a row by its code or by the words of its label."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TypeVar

from catalog.marc.folding import plain
from catalog.marc.tables.definitions import CodeListTable

Item = TypeVar("Item")

_plain_label = lru_cache(maxsize=8192)(plain)


@lru_cache(maxsize=8192)
def _plain_names(label: str) -> set[str]:
    """List the whole label, and each name in one such as `occitan (après 1500) ; provençal`."""
    return {plain(label), *(plain(name.partition("(")[0]) for name in label.split(";"))}


def ranked(query: str, rows: Iterable[tuple[str, str, Item]]) -> list[Item]:
    """The items of the (code, label, item) rows that match, the likeliest first."""
    code_typed, words = query.strip().casefold(), plain(query)
    ranks = []
    for code, label, item in rows:
        label, names = _plain_label(label), _plain_names(label)
        tests = (
            code.casefold() == code_typed,
            words in names,
            code.casefold().startswith(code_typed) and code_typed.isdigit(),
            label.startswith(words) and (bool(words) or not code_typed),
            code.casefold().startswith(code_typed),
            bool(words) and all(f" {word}" in f" {label}" for word in words.split()),
        )
        if any(tests):
            ranks.append((tests.index(True) if code_typed else 0, item))
    return [item for _rank, item in sorted(ranks, key=lambda pair: pair[0])]


def code_for(typed: str, code_list: CodeListTable, width: int | None) -> str:
    """The code that the text plainly names; otherwise the text itself, which may be a code that the list lacks."""
    if not typed.strip() or typed in code_list.by_code:
        return typed
    rows = ranked(typed, ((row.code, row.label, row) for row in code_list.codes))
    if rows and (rows[0].code.casefold() == typed.casefold() or plain(typed) in _plain_names(rows[0].label)):
        return rows[0].code
    is_words = len(typed) != width and not typed.strip().isdigit()
    return rows[0].code if len(rows) == 1 and is_words else typed
