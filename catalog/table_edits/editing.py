"""The one way to change zones, types and code lists: checked, saved whole and journalled. No record is altered."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from catalog.definitions.registry import compiled_version, current_formats
from catalog.definitions.version import tables_version
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.definitions import Formats
from catalog.marc.tables.diff import Change, ChangeKind, changes
from catalog.marc.tables.rows import ZoneTable
from catalog.models import Format, TableChange
from catalog.table_edits.affected_tags import tags_to_validate
from catalog.table_edits.impact import Comparison
from catalog.table_edits.tables import EditableTable
from catalog.table_edits.wording import describe_problem
from catalog.table_edits.writing import write_formats, write_journal
from catalog.table_edits.zones import EditableZone

# The cells of types and code lists on which no error depends.
_UNCHECKED_FIELDS = {"label", "provisional", "source", "equivalent", "new_guide", "title_tag"}


class TablesRefused(Exception):
    """Nothing was changed. `reasons` are French sentences."""

    def __init__(self, reasons: Iterable[str]) -> None:
        self.reasons = list(reasons)
        super().__init__("\n".join(self.reasons))


class TableEdit:
    """New values for any number of tables, set against the tables now in force. None deletes a table."""

    def __init__(self, values: Mapping[EditableTable[Any], Any], origin: str = TableChange.Origin.EDITED) -> None:
        self.origin = origin
        self.before, self.version = current_formats(), compiled_version()
        self.values = {table: value for table, value in values.items() if value != table.value_in(self.before)}

    @cached_property
    def after(self) -> Formats:
        """Return the formats as the edit would leave them. Ask only if no value has a fault of its own."""
        formats = self.before
        # A new type adds cells to the zones, so a zone that is given whole must come after it.
        for table in sorted(self.values, key=lambda table: isinstance(table, EditableZone)):
            formats = table.written_into(formats, self.values[table])
        return formats

    def _changes(self, table: EditableTable[Any]) -> list[Change]:
        return changes(table.value_in(self.before), self.values[table])

    @cached_property
    def refusals(self) -> list[str]:
        """Say why the edit cannot be saved. The list is empty if it can."""
        faults = [each for table, new in self.values.items() for each in table.faults(table.value_in(self.before), new)]
        return faults or list(self._inconsistencies())

    def _inconsistencies(self) -> Iterator[str]:
        """An edited zone must be sound. Any other may keep the problems that it had, but gain none."""
        removes = any(_removes_what_zones_name(change) for table in self.values for change in self._changes(table))
        for code, definitions in self.after.items():
            old = self.before[code]
            for tag, table in definitions.zones.items():
                if EditableZone(code, tag) in self.values:
                    yield from (describe_problem(found, tag) for found in problems(table, definitions))
                elif removes:
                    for found in problems(table, definitions):
                        if found not in problems(old.zones[tag], old):
                            yield describe_problem(found, f"{tag} ({definitions.label})")

    def comparison(self) -> Comparison:
        """Return what finds the records that the edit would affect."""
        whole = {
            code
            for table, value in self.values.items()
            if any(change.field not in _UNCHECKED_FIELDS for change in self._changes(table))
            for code in table.formats_to_check(self.before, value)
        }
        tags = {
            code: None if code in whole else tags_to_validate(old, self.after[code])
            for code, old in self.before.items()
        }
        return Comparison(self.before, self.after, tags)

    def save(self, author: User | None, seen_version: str | None = None) -> list[TableChange]:
        """Save all or nothing, and return the journal's new entries. Raises `TablesRefused`.

        `seen_version` is the `version` of the edit that was shown in a preview.
        """
        with transaction.atomic():
            lock_tables()
            if {self.version, self.version if seen_version is None else seen_version} != {tables_version()}:
                message = _("Les tableaux ont changé depuis cet aperçu. Relisez-le, puis confirmez de nouveau.")
                raise TablesRefused([message])
            if self.refusals:
                raise TablesRefused(self.refusals)
            if self.values:
                write_formats(self.before, self.after)
            return write_journal(self.values, self.before, self.after, author, self.origin)


def _removes_what_zones_name(change: Change) -> bool:
    """Zones name record types, whole code lists and whole reference zones."""
    return change.kind == ChangeKind.REMOVED and all(step.group == "record_types" for step in change.place)


def lock_tables() -> None:
    """Make other edits wait until the transaction ends, since each is checked against all the tables."""
    list(Format.objects.select_for_update().values_list("pk"))


def zones_edit(
    format_code: str,
    tables: Sequence[ZoneTable],
    deleted: Collection[str] = (),
    origin: str = TableChange.Origin.EDITED,
) -> TableEdit:
    """Return the edit that creates or replaces `tables` and deletes the tags `deleted`. Raises `TablesRefused`."""
    values = [*((tag, None) for tag in deleted), *((table.tag, table) for table in tables)]
    if repeated := sorted(tag for tag, count in Counter(tag for tag, _value in values).items() if count > 1):
        message = _("La zone %(tag)s est donnée deux fois. N’en gardez qu’une.")
        raise TablesRefused(message % {"tag": tag} for tag in repeated)
    return TableEdit({EditableZone(format_code, tag): value for tag, value in values}, origin)


def apply_tables(
    format_code: str,
    tables: Sequence[ZoneTable],
    author: User | None,
    *,
    deleted: Collection[str] = (),
    origin: str = TableChange.Origin.EDITED,
    seen_version: str | None = None,
) -> list[TableChange]:
    """Make a `zones_edit` and save it, once any edit under way has ended."""
    with transaction.atomic():
        lock_tables()
        return zones_edit(format_code, tables, deleted, origin).save(author, seen_version)
