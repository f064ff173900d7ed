"""What an administrator edits as one whole, and the steps that all such edits share. A zone is the first kind."""

from abc import ABC, abstractmethod
from typing import Any, Generic, NamedTuple, TypeVar

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.definitions.version import tables_version
from catalog.marc.tables.diff import Change, ChangeKind, changes
from catalog.marc.tables.merge import Conflict, merge
from catalog.marc.tables.rows import ZoneTable
from catalog.models import TableChange
from catalog.table_edits import editing
from catalog.table_edits.impact import Comparison, compare_zones
from catalog.table_edits.wording import describe_change
from catalog.wording.findings import tag_name

Value = TypeVar("Value")


class Review(NamedTuple):
    """An edit, before it is saved. All but `value` and `version` are French sentences."""

    value: Any
    version: str
    refusals: list[str]
    changes: list[str]
    kept: list[str]  # what others have changed meanwhile, and this edit leaves alone
    overridden: list[str]  # what others have changed meanwhile, and this edit would replace


class Subject(ABC, Generic[Value]):
    """Everywhere, a value of None is a subject that does not exist."""

    value_type: type[Value]

    @property
    @abstractmethod
    def name(self) -> str: ...

    @abstractmethod
    def current(self) -> Value | None: ...

    @abstractmethod
    def refusals(self, value: Value | None) -> list[str]: ...

    @abstractmethod
    def comparison(self, value: Value | None) -> Comparison: ...

    @abstractmethod
    def apply(self, value: Value | None, author: User | None, seen_version: str | None = None) -> None:
        """Raises `TablesRefused`."""

    @abstractmethod
    def revert(self, entry: Any, author: User | None) -> None:
        """Undo an entry of `log`. Raises `TablesRefused`."""

    @abstractmethod
    def log(self) -> QuerySet[Any]:
        """Newest first."""

    def describe(self, old: Value | None, new: Value | None) -> list[str]:
        return [self._worded(change) for change in changes(old, new)]

    def _worded(self, change: Change) -> str:
        return describe_change(change, "" if change.place else self.name)

    def review(self, base: Value | None, wanted: Value | None) -> Review:
        """The edit from `base`, which the administrator opened, to `wanted`, merged with what is in force now."""
        version, current = tables_version(), self.current()
        if base is None and current is not None:
            taken = _("« %(name)s » existe déjà. Modifiez ce qui existe, ou choisissez un autre nom.")
            return Review(wanted, version, [taken % {"name": self.name}], [], [], [])
        value, conflicts = merge(base, wanted, current)
        if value == current:
            return Review(value, version, [], [], [], [])
        kept = self.describe(wanted, value)
        overridden = [self._worded(_as_change(conflict)) for conflict in conflicts]
        return Review(value, version, self.refusals(value), self.describe(current, value), kept, overridden)


def _as_change(conflict: Conflict) -> Change:
    whole_row = ChangeKind.REMOVED if conflict.ours is None else ChangeKind.ADDED
    kind = ChangeKind.CHANGED if conflict.field else whole_row
    return Change(kind, conflict.place, conflict.field, conflict.theirs, conflict.ours, conflict.document_types)


class ZoneSubject(Subject[ZoneTable]):
    value_type = ZoneTable

    def __init__(self, format_code: str, tag: str) -> None:
        self.format_code, self.tag = format_code, tag

    @property
    def name(self) -> str:
        return tag_name(self.tag)

    def current(self) -> ZoneTable | None:
        return current_formats()[self.format_code].zones.get(self.tag)

    def _edit(self, value: ZoneTable | None) -> dict[str, Any]:
        tables, deleted = ([value], []) if value else ([], [self.tag])
        return {"format_code": self.format_code, "tables": tables, "deleted": deleted}

    def refusals(self, value: ZoneTable | None) -> list[str]:
        return editing.refusals(**self._edit(value))

    def comparison(self, value: ZoneTable | None) -> Comparison:
        return compare_zones(**self._edit(value))

    def apply(self, value: ZoneTable | None, author: User | None, seen_version: str | None = None) -> None:
        editing.apply_tables(**self._edit(value), author=author, seen_version=seen_version)

    def revert(self, entry: TableChange, author: User | None) -> None:
        editing.revert(entry, author)

    def log(self) -> QuerySet[TableChange]:
        return TableChange.objects.filter(format_code=self.format_code, tag=self.tag)
