"""Finding the first few hits by reading a few entries.

Both databases gather every hit of a truncated word before they give one, and every hit of any search before they sort.
When hits are many, the first ones are among the first few hundred records, however large the catalogue is.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from catalog.models import SearchEntry
from catalog.search import fulltext
from catalog.search.conditions import Condition, Either, Every, Except, Term, either, every
from catalog.support.chunks import among, chunks

MOST_READ = 500
_READ_AT_ONCE = 100
# Of several truncated words, the index is asked only for a few rare ones. Each other is worth more entries.
_MOST_STARTS_ASKED = 3
_RARE_SHARE = 0.2
_TIMES_MORE = 10
_SAMPLE = 200
_MOST_ENDINGS = 8


def newest_hits(condition: Condition, wanted: int, *, authorities: bool, any_will_do: bool = False) -> list[int]:
    """The condition says which kind of record is wanted. With `any_will_do`, some newer hits may be passed over."""

    def indexed(condition: Condition, limit: int) -> list[int]:
        return fulltext.newest(condition, limit, authorities=authorities)

    if not has_start(condition):
        return indexed(condition, wanted)
    starts = _starts(condition)
    candidates = indexed(_without(condition, starts), MOST_READ + 1)
    if (found := sift(candidates, condition, wanted, MOST_READ)) is not None:
        return found
    sample = _sample(candidates[0]) if any_will_do or len(starts) > 1 else []
    if any_will_do:
        completed = _completed(condition, "".join(sample))
        if completed != condition and len(some := indexed(completed, wanted)) == wanted:
            return some
    if common := _common(starts, sample):
        most = _TIMES_MORE * MOST_READ * len(common)
        found = sift(indexed(_without(condition, common), most + 1), condition, wanted, most)
    return indexed(condition, wanted) if found is None else found


def sift(candidates: Sequence[int], condition: Condition, wanted: int, most: int) -> list[int] | None:
    """Return the first candidates that are hits, or None as soon as it seems that more than `most` must be read."""
    found: list[int] = []
    are_too_many, read = len(candidates) > most, 0
    for ids in chunks(candidates[:most], _READ_AT_ONCE):
        if are_too_many and (wanted > most or (len(found) + 1) * most < wanted * read):
            return None
        entries = _entries(ids)
        found += [pk for pk in ids if _meets(entries.get(pk, ""), condition)]
        read += len(ids)
        if len(found) >= wanted:
            return found[:wanted]
    return None if are_too_many else found


def has_start(condition: Condition) -> bool:
    """Say whether it holds a truncated word."""
    if isinstance(condition, Term):
        return condition.truncated
    return any(
        map(has_start, (condition.kept, condition.excluded) if isinstance(condition, Except) else condition.parts)
    )


def _starts(condition: Condition) -> list[Condition]:
    """Return the parts that every hit meets, and that hold a truncated word."""
    if isinstance(condition, Except):
        return _starts(condition.kept)
    if isinstance(condition, Every):
        return [start for part in condition.parts for start in _starts(part)]
    return [condition] if has_start(condition) else []


def _without(condition: Condition, starts: Collection[Condition]) -> Condition:
    """Return a wider condition: without these parts, and without an exclusion that holds a truncated word."""
    if isinstance(condition, Except):
        kept = _without(condition.kept, starts)
        return kept if has_start(condition.excluded) else Except(kept, condition.excluded)
    if isinstance(condition, Every):
        return every(_without(part, starts) for part in condition.parts if part not in starts)
    return condition


def _sample(last_id: int) -> list[str]:
    """Return entries from all over the catalogue, since the newest often come from one file and are much alike."""
    return list(_entries(list(range(last_id, 0, -1 - last_id // _SAMPLE))).values())


def _completed(condition: Condition, sample: str) -> Condition:
    """Return a narrower condition, in which a truncated word that the sample holds gives way to its usual endings."""
    if isinstance(condition, Every):
        return every(_completed(part, sample) for part in condition.parts)
    parts = condition.parts if isinstance(condition, Either) else (condition,)
    starts = [part.text for part in parts if isinstance(part, Term) and part.truncated]
    words = Counter(word for start in starts for word in re.findall(f" ({re.escape(start)}[^ ]*)", sample))
    return either(Term(word) for word, _count in words.most_common(_MOST_ENDINGS)) if words else condition


def _common(starts: list[Condition], sample: list[str]) -> list[Condition]:
    """Return those that the index is not to be asked for."""
    counts = {start: sum(_meets(terms, start) for terms in sample) for start in starts}
    others = sorted(starts, key=counts.__getitem__)[1:]
    return [
        start
        for asked, start in enumerate(others, 1)
        if asked >= _MOST_STARTS_ASKED or counts[start] > _RARE_SHARE * len(sample)
    ]


def _entries(ids: list[int]) -> dict[int, str]:
    return {pk: f" {terms} " for pk, terms in SearchEntry.objects.filter(pk__in=among(ids)).values_list("pk", "terms")}


def _meets(terms: str, condition: Condition) -> bool:
    """There is a blank on each side of each term."""
    if isinstance(condition, Term):
        return (f" {condition.text}" if condition.truncated else f" {condition.text} ") in terms
    if isinstance(condition, Except):
        return _meets(terms, condition.kept) and not _meets(terms, condition.excluded)
    decisive = not isinstance(condition, Every)
    for part in condition.parts:
        if _meets(terms, part) == decisive:
            return decisive
    return not decisive
