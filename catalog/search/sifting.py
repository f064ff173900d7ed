"""Finding the first few hits by reading a few entries.

Both databases gather every hit of a truncated word before they give one, and every hit of any search before they sort.
When hits are many, the first ones are among the first few hundred records, however large the catalogue is.
"""

from collections.abc import Sequence

from catalog.models import SearchEntry
from catalog.search import fulltext
from catalog.search.conditions import Condition, Every, Except, Term, every
from catalog.search.terms import WORD_LENGTH
from catalog.support.chunks import among, chunks

MOST_READ = 500
_READ_AT_ONCE = 100
_SHORT_START = 3  # letters: so many words start with these that the index is asked for the other terms first


def newest_hits(condition: Condition, wanted: int, *, authorities: bool) -> list[int]:
    """The condition says which kind of record is wanted."""
    for wider in dict.fromkeys(_without_starts(condition, length) for length in (WORD_LENGTH, _SHORT_START)):
        if wider != condition:
            candidates = fulltext.ids_of(fulltext.newest(wider, MOST_READ + 1, authorities=authorities))
            if (found := sift(candidates, condition, wanted)) is not None:
                return found
    return fulltext.ids_of(fulltext.newest(condition, wanted, authorities=authorities))


def sift(candidates: Sequence[int], condition: Condition, wanted: int) -> list[int] | None:
    """Return the first candidates that are hits, or None as soon as too few are. Up to `MOST_READ` are all read."""
    found: list[int] = []
    are_too_many, read = len(candidates) > MOST_READ, 0
    for ids in chunks(candidates[:MOST_READ], _READ_AT_ONCE):
        if are_too_many and (wanted > MOST_READ or (len(found) + 1) * MOST_READ < wanted * read):
            return None
        entries = dict(SearchEntry.objects.filter(pk__in=among(ids)).values_list("pk", "terms"))
        found += [pk for pk in ids if _meets(f" {entries.get(pk)} ", condition)]
        read += len(ids)
        if len(found) >= wanted:
            return found[:wanted]
    return None if are_too_many else found


def has_start(condition: Condition, longest: int = WORD_LENGTH) -> bool:
    """Say whether it holds a truncated word of at most so many letters."""
    if isinstance(condition, Term):
        return condition.truncated and len(condition.text.rpartition("_")[2]) <= longest
    parts = (condition.kept, condition.excluded) if isinstance(condition, Except) else condition.parts
    return any(has_start(part, longest) for part in parts)


def _without_starts(condition: Condition, longest: int) -> Condition:
    """Return a condition that all the same records meet, and perhaps more."""
    if not has_start(condition, longest):
        return condition
    if isinstance(condition, Except):
        return _without_starts(condition.kept, longest)
    assert isinstance(condition, Every)  # one of its parts is the kind of record
    return every(
        _without_starts(part, longest)
        for part in condition.parts
        if isinstance(part, Except) or not has_start(part, longest)
    )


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
