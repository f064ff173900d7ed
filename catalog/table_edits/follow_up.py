"""After an edit of the tables, what was derived from them is brought up to date in the background."""

from django_tasks import TaskResultStatus

from catalog.marc.tables.definitions import Definitions, Formats
from catalog.models import Record
from catalog.table_edits.affected_tags import tags_to_reindex, tags_to_validate
from catalog.work.queue import queued, schedule


def queue_follow_up(before: Formats, after: Formats) -> None:
    """Call it in the transaction of any edit, of zones, types or code lists, with the formats on both sides of it."""
    for code in sorted(before.keys() & after.keys()):
        old, new = before[code], after[code]
        rederived = tags_to_reindex(old, new)
        rejudged = rederived is None or _codes(old) != _codes(new) or tags_to_validate(old, new) != []
        if (rejudged or rederived) and Record.objects.filter(format_code=code).exists() and not _full_pass_waits(code):
            schedule("tables.follow_tables", code, rederived)


def _full_pass_waits(format_code: str) -> bool:
    """Say whether a pass over every record is queued. The lock holds it back until this edit commits."""
    waiting = queued("tables.follow_tables", format_code).filter(status=TaskResultStatus.READY).select_for_update()
    return any(row.args_kwargs["args"][1] is None for row in waiting)


def _codes(definitions: Definitions) -> object:
    return {name: (table.partial, table.by_code.keys()) for name, table in definitions.code_lists.items()}
