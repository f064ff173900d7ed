"""After an edit of the tables, what was derived from them is brought up to date in the background."""

from functools import partial

from django.db import transaction

from catalog.definitions.trial import Formats, tags_derived_otherwise, tags_judged_otherwise
from catalog.marc.definitions import Definitions
from catalog.models import Record


def queue_follow_up(before: Formats, after: Formats) -> None:
    """Call it in the transaction of any edit, of zones, types or code lists, with the formats on both sides of it."""
    for code in sorted(before.keys() & after.keys()):
        old, new = before[code], after[code]
        rederived = tags_derived_otherwise(old, new)
        rejudged = rederived is None or _codes(old) != _codes(new) or tags_judged_otherwise(old, new) != []
        if (rejudged or rederived) and Record.objects.filter(format_code=code).exists():
            transaction.on_commit(partial(_enqueue, code, rederived))


def _enqueue(format_code: str, tags: list[str] | None) -> None:
    # Imported late: the task saves through services that themselves read the tables.
    from catalog.tasks.tables import follow_tables

    follow_tables.enqueue(format_code, tags)


def _codes(definitions: Definitions) -> object:
    return {name: (table.partial, table.by_code.keys()) for name, table in definitions.code_lists.items()}
