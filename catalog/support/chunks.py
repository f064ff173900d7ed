"""Long lists, cut to the size that a query can take."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import TypeVar

from django.db.models.expressions import RawSQL

Item = TypeVar("Item")

# Well under the number of parameters that either database takes in one query.
QUERY_SIZE = 5_000


def chunks(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def among(values: Collection[str] | Collection[int]) -> RawSQL:
    """Return the values for an `__in` lookup, without the costly preparation that Django gives each item of a list."""
    return RawSQL(", ".join(["%s"] * len(values)) or "NULL", list(values))
