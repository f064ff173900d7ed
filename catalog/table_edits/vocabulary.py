"""What the edits of types and of code lists share. Like those of zones, they are checked, logged and followed up."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.definitions.store import model_for
from catalog.definitions.version import one_edit
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.definitions import Formats
from catalog.marc.tables.diff import Change, ChangeKind, changes
from catalog.marc.tables.json_values import to_json, value_from_json
from catalog.marc.validation.values import CONTROL_CHARACTERS
from catalog.models import TableChange, VocabularyChange
from catalog.table_edits.editing import TablesRefused, lock_tables, without_change
from catalog.table_edits.follow_up import queue_follow_up
from catalog.table_edits.impact import Comparison
from catalog.table_edits.subjects import Subject, Value
from catalog.table_edits.wording import describe_problem

_UNCHECKED_FIELDS = {"label", "provisional", "source", "equivalent", "new_guide", "title_tag"}


class VocabularySubject(Subject[Value]):
    kind: VocabularyChange.Kind
    copies: Mapping[str, str] = {}

    def __init__(self, key: str) -> None:
        self.key = key

    @abstractmethod
    def _faults(self, value: Value | None) -> Iterable[str]:
        """What is wrong with the value itself."""

    @abstractmethod
    def _trial(self, formats: Formats, value: Value | None) -> Formats: ...

    @abstractmethod
    def _formats_at_risk(self, formats: Formats, value: Value | None) -> Iterable[str]: ...

    @abstractmethod
    def _write(self, value: Value | None, before: Formats, after: Formats) -> None: ...

    def refusals(self, value: Value | None) -> list[str]:
        if faults := list(self._faults(value)):
            return faults
        if not any(map(_may_orphan_a_zone, changes(self.current(), value))):
            return []
        formats = current_formats()
        return [
            describe_problem(found, f"{table.tag} ({definitions.label})")
            for code, definitions in self._trial(formats, value).items()
            for table in definitions.zones.values()
            for found in problems(table, definitions)
            if found not in problems(formats[code].zones[table.tag], formats[code])
        ]

    def comparison(self, value: Value | None) -> Comparison:
        formats = current_formats()
        is_harmless = all(change.field in _UNCHECKED_FIELDS for change in changes(self.current(), value))
        at_risk = () if is_harmless else self._formats_at_risk(formats, value)
        return Comparison(formats, self._trial(formats, value), dict.fromkeys(at_risk))

    def apply(self, value: Value | None, author: User | None, seen_version: str | None = None) -> None:
        with transaction.atomic():
            lock_tables(seen_version)
            self._apply(value, author, TableChange.Origin.EDITED)

    def revert(self, entry: VocabularyChange, author: User | None) -> None:
        before, after = (data and value_from_json(self.value_type, data) for data in (entry.before, entry.after))
        with transaction.atomic():
            lock_tables()
            self._apply(without_change(self.name, before, after, self.current()), author, TableChange.Origin.REVERTED)

    def _apply(self, value: Value | None, author: User | None, origin: str) -> None:
        if reasons := self.refusals(value):
            raise TablesRefused(reasons)
        current, before = self.current(), current_formats()
        if value == current:
            return
        after = self._trial(before, value)
        with one_edit():
            self._write(value, before, after)
        VocabularyChange.objects.create(
            kind=self.kind,
            key=self.key,
            before=current and to_json(current),
            after=value and to_json(value),
            copies=dict(self.copies),
            origin=origin,
            author=author,
        )
        queue_follow_up(before, after)

    def log(self) -> models.QuerySet[VocabularyChange]:
        return VocabularyChange.objects.filter(kind=self.kind, key=self.key)


def _may_orphan_a_zone(change: Change) -> bool:
    """Zones name whole code lists, and record types."""
    return change.kind == ChangeKind.REMOVED and all(step.group == "record_types" for step in change.place)


def field_faults(where: str, model: type[models.Model], value: Any) -> Iterator[str]:
    """What the columns of `model` would refuse in `value`."""
    row = model_for(model, value)
    for field in model._meta.concrete_fields:
        if not isinstance(text := getattr(value, field.name, None), str):
            continue
        try:
            if CONTROL_CHARACTERS.search(text):
                raise ValidationError(_("Ce texte contient un caractère de contrôle invisible. Ressaisissez-le."))
            if text or not field.blank:
                field.clean(text, row)
        except ValidationError as error:
            words = {"where": where, "field": field.verbose_name, "what": " ".join(error.messages)}
            yield _("%(where)s, %(field)s : %(what)s") % words


def repeated_codes(rows: Iterable[Any]) -> Iterator[str]:
    for code, count in Counter(row.code for row in rows).items():
        if code and count > 1:
            yield _("Le code « %(code)s » figure plusieurs fois. N’en gardez qu’un.") % {"code": code}
