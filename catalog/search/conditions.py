"""What the index can be asked: terms, joined by "and", "or" and "but not"."""

from collections.abc import Iterable
from dataclasses import dataclass

from catalog.search.terms import COMPLETE


@dataclass(frozen=True)
class Term:
    text: str
    truncated: bool = False


@dataclass(frozen=True)
class Every:
    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class Either:
    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class Except:
    kept: "Condition"
    excluded: "Condition"


Condition = Term | Every | Either | Except

NOTHING = Term("_nothing")


def every(parts: Iterable[Condition]) -> Condition:
    return _joined(Every, parts)


def either(parts: Iterable[Condition]) -> Condition:
    return _joined(Either, parts)


def without(kept: Iterable[Condition], excluded: Iterable[Condition]) -> Condition:
    return Except(every([*kept, Term(COMPLETE)]), either(excluded))


def _joined(kind: type[Every] | type[Either], parts: Iterable[Condition]) -> Condition:
    flat = tuple(dict.fromkeys(each for part in parts for each in (part.parts if isinstance(part, kind) else [part])))
    return kind(flat) if len(flat) > 1 else next(iter(flat), NOTHING)
