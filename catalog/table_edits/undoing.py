"""The one way to undo entries of the journal, of whatever kind. Later changes are kept, and it is all or nothing."""

from collections.abc import Collection, Iterable
from typing import Any

from django.utils.translation import gettext as _

from catalog.marc.tables.json_values import value_from_json
from catalog.marc.tables.merge import merge
from catalog.models import TableChange
from catalog.table_edits.code_lists import EditableCodeList
from catalog.table_edits.editing import TableEdit
from catalog.table_edits.tables import EditableTable
from catalog.table_edits.types import EditableTypes
from catalog.table_edits.wording import locate
from catalog.table_edits.zones import EditableZone


class JournalEntry:
    """A row of the journal, with the table that it concerns and that table's values before and after."""

    def __init__(self, row: TableChange) -> None:
        self.row = row
        self.table: EditableTable[Any]
        match row.kind:
            case TableChange.Kind.ZONE:
                self.table = EditableZone(row.format_code, row.key)
            case TableChange.Kind.FORMAT:
                self.table = EditableTypes(row.key, row.copies)
            case _:
                self.table = EditableCodeList(row.key)
        self.before: Any = row.before and value_from_json(self.table.value_type, row.before)
        self.after: Any = row.after and value_from_json(self.table.value_type, row.after)

    @property
    def label(self) -> str:
        return str((self.after or self.before).label)

    @property
    def changes(self) -> list[str]:
        return self.table.describe(self.before, self.after)


class UndoingEdit(TableEdit):
    """The edit that takes these entries back. An entry that is already undone is passed over."""

    def __init__(self, rows: Collection[TableChange]) -> None:
        super().__init__({}, TableChange.Origin.REVERTED)
        self.blocked: dict[int, list[str]] = {}  # by the id of an entry, why it cannot be undone
        for row in sorted(rows, key=lambda row: row.pk, reverse=True):
            if reasons := list(self._take_back(JournalEntry(row))):
                self.blocked[row.pk] = reasons
        self.values = {
            table: value for table, value in reversed(self.values.items()) if value != table.value_in(self.before)
        }
        if self.blocked:
            self.refusals = list(dict.fromkeys(reason for reasons in self.blocked.values() for reason in reasons))
        elif not self.values and len(rows) == 1:
            self.refusals = [_("Cette modification est déjà annulée.")]
        elif not self.values:
            self.refusals = [_("Ces modifications sont déjà annulées, ou s’annulent entre elles.")]

    def _take_back(self, entry: JournalEntry) -> Iterable[str]:
        table, format_code = entry.table, entry.row.format_code
        if format_code and format_code not in self.before:
            return [_("Le format %(code)s n’existe plus.") % {"code": format_code}]
        value, conflicts = merge(entry.after, self.values.get(table, table.value_in(self.before)), entry.before)
        if not conflicts:
            self.values[table] = value
        message = _("%(where)s : une modification plus récente y a touché. Annulez-la d’abord, ou corrigez le tableau.")
        return (message % {"where": locate(table.name, conflict.place)} for conflict in conflicts)
