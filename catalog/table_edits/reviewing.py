"""An edit made on a page, merged with what colleagues have saved since that page was opened."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from catalog.marc.tables.diff import Change, changes
from catalog.marc.tables.merge import Conflict, merge
from catalog.table_edits.editing import TableEdit
from catalog.table_edits.tables import EditableTable


class EditReview(NamedTuple):
    """The four lists hold French sentences."""

    edit: TableEdit
    value: Any
    refusals: list[str]
    changes: list[str]
    kept: list[str]  # what colleagues have changed meanwhile, and this edit leaves alone
    overridden: list[str]  # what colleagues have changed meanwhile, and this edit would replace

    @property
    def version(self) -> str:
        return self.edit.version


def review_edit(table: EditableTable[Any], base: Any, wanted: Any) -> EditReview:
    """`base` is the value that the administrator opened, and `wanted` is what they made of it."""
    unchanged = TableEdit({})
    current = table.value_in(unchanged.before)
    if base is None and current is not None:
        taken = _("« %(name)s » existe déjà. Modifiez ce qui existe, ou choisissez un autre nom.")
        return EditReview(unchanged, wanted, [taken % {"name": table.name}], [], [], [])
    value, conflicts = merge(base, wanted, current)
    edit = TableEdit({table: value})
    if edit.version != unchanged.version:
        return review_edit(table, base, wanted)
    overridden = dict.fromkeys(map(table.describe_change, _in_conflict(changes(base, current), conflicts)))
    changed, kept = table.describe(current, value), table.describe(wanted, value)
    return EditReview(edit, value, edit.refusals, changed, kept, list(overridden))


def _in_conflict(theirs: list[Change], conflicts: list[Conflict]) -> Iterator[Change]:
    """Pick out the colleagues' changes that are in a disputed cell, or in a row that one side added or removed."""
    for change in theirs:
        for conflict in conflicts:
            if (change.place, change.field) == (conflict.place, conflict.field):
                columns = tuple(each for each in change.document_types if each in conflict.document_types)
                if columns or not change.document_types:
                    yield change._replace(document_types=columns)
            elif _holds(conflict, change) or _holds(change, conflict):
                yield change


def _holds(row: Change | Conflict, other: Change | Conflict) -> bool:
    return not row.field and other.place[: len(row.place)] == row.place
