"""What an administrator edits as one whole: a zone, a format's types or a code list."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from django.db.models import QuerySet

from catalog.definitions.registry import current_formats
from catalog.marc.tables.definitions import Formats
from catalog.marc.tables.diff import Change, changes
from catalog.models import TableChange
from catalog.table_edits.wording import describe_change

Value = TypeVar("Value")


@dataclass(frozen=True)
class EditableTable(ABC, Generic[Value]):
    """This names a table, whatever it holds. Its value is None when it does not exist."""

    kind: ClassVar[TableChange.Kind]
    value_type: ClassVar[type[Any]]

    @property
    @abstractmethod
    def name(self) -> str:
        """Return what messages call the table."""

    @property
    @abstractmethod
    def address(self) -> dict[str, str]:
        """Return the columns that name the table in the journal, besides `kind`."""

    @abstractmethod
    def value_in(self, formats: Formats) -> Value | None: ...

    @abstractmethod
    def written_into(self, formats: Formats, value: Value | None) -> Formats:
        """Return the formats as they would be if the table had this value."""

    @abstractmethod
    def faults(self, old: Value | None, new: Value | None) -> Iterable[str]:
        """Say what is wrong with the new value itself, whatever the other tables hold."""

    def formats_to_check(self, formats: Formats, value: Value | None) -> Iterable[str]:
        """Name the formats in which any record, whatever zones it has, could be put in error by this value."""
        return ()

    def current(self) -> Value | None:
        return self.value_in(current_formats())

    def journal(self) -> QuerySet[TableChange]:
        return TableChange.objects.filter(kind=self.kind, **self.address)

    def describe(self, old: Value | None, new: Value | None) -> list[str]:
        return [self.describe_change(change) for change in changes(old, new)]

    def describe_change(self, change: Change) -> str:
        return describe_change(change, "" if change.place else self.name)
