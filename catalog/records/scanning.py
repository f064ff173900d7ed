"""Reading the live records of a format, a page at a time."""

import json
from collections.abc import Collection, Iterator

from django.db.models import Q

from catalog.models import Record

# Each tag is one more pass over a record's text; past this many, reading every record costs less.
_MOST_TAGS_SOUGHT = 30
_PAGE_SIZE = 500


def pages_of_records(
    format_code: str, tags: Collection[str] | None, among: range | None = None, *, size: int = _PAGE_SIZE
) -> Iterator[list[Record]]:
    """Pages of the live records that hold one of these zones, and perhaps a few more. None: all of the format."""
    records = Record.objects.live().filter(format_code=format_code).order_by("pk")
    if among is not None:
        records = records.filter(pk__lt=among.stop)
    if tags is not None and len(tags) <= _MOST_TAGS_SOUGHT:
        if not tags:
            return
        records = records.filter(Q(*[("document__contains", f"[{json.dumps(tag)},") for tag in tags], _connector=Q.OR))
    last = among.start - 1 if among else 0
    while page := list(records.filter(pk__gt=last)[:size]):
        yield page
        last = page[-1].pk
