"""Brings the shipped tables into the database, and later ones over them, keeping every local edit.

Each table is merged three ways: as it was last shipped, as it is here, and as it is shipped now.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.definitions.shipped import FIXTURES, read_definitions, shipped_definitions
from catalog.definitions.store import model_for, save_tables
from catalog.definitions.version import one_edit
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.definitions import CodeListTable, Definitions, Formats, TypeRow, joined
from catalog.marc.tables.json_values import to_json, value_from_json
from catalog.marc.tables.merge import merge
from catalog.marc.tables.rows import ZoneTable
from catalog.models import Code, CodeList, Disagreement, DocumentType, Format, RecordType, ShippedTable, TableChange
from catalog.table_edits.editing import lock_tables, write_tables
from catalog.table_edits.follow_up import queue_follow_up
from catalog.table_edits.wording import describe_conflict, describe_problem

Table = TypeVar("Table")

_DIGEST = "digest"


class Upgrade(NamedTuple):
    """Both are empty after a first installation, and when nothing newer is shipped."""

    updated: list[str]  # the names of the tables that changed
    disagreements: list[str]  # French sentences

    def report(self) -> list[str]:
        lines = [_("Tableaux mis à jour : %(names)s.") % {"names": ", ".join(self.updated)}] if self.updated else []
        if self.disagreements:
            lines.append(_("Vos modifications sont gardées. Elles diffèrent de la version livrée sur ces points :"))
        return lines + [f"- {sentence}" for sentence in self.disagreements]


@dataclass(frozen=True, kw_only=True)
class _FormatTable:
    """A format without its zones."""

    code: str
    label: str
    family: str
    is_authority: bool = False
    new_guide: str = ""
    title_tag: str = ""
    unlinkable_guide: str = ""
    document_types: tuple[TypeRow, ...] = ()
    record_types: tuple[TypeRow, ...] = ()


def install_shipped(folder: Path = FIXTURES) -> Upgrade:
    """Runs at every start. While the shipped files stay the same, it parses none of them and makes one query."""
    digest = _digest(folder)
    if ShippedTable.objects.filter(key=_DIGEST, content=digest).exists():
        return Upgrade([], [])
    shipped = shipped_definitions() if folder == FIXTURES else read_definitions(folder)
    with transaction.atomic():
        # Processes that start together wait here for the first.
        installed, _is_new = ShippedTable.objects.select_for_update().get_or_create(key=_DIGEST)
        if installed.content == digest:
            return Upgrade([], [])
        lock_tables()
        before = current_formats()
        merger = _Merger(dict(ShippedTable.objects.values_list("key", "content")))
        after = merger.formats(before, shipped)
        updated = _write(before, after)
        queue_follow_up(before, after)
        now = timezone.now()
        Disagreement.objects.bulk_create(Disagreement(sentence=each, created_at=now) for each in merger.disagreements)
        ShippedTable.objects.exclude(key=_DIGEST).delete()
        ShippedTable.objects.bulk_create(ShippedTable(key=key, content=text) for key, text in merger.shipped.items())
        ShippedTable.objects.filter(key=_DIGEST).update(content=digest)
    return Upgrade(updated if before else [], merger.disagreements)


def _digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(folder.glob("*/**/*.toml")):
        digest.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


def _zone_key(tag: str, definitions: Definitions) -> str:
    return f"zone/{definitions.code}/{tag}"


def _zone_name(tag: str, definitions: Definitions) -> str:
    return f"{definitions.label} {tag}"


def _format_table(definitions: Definitions) -> _FormatTable:
    return _FormatTable(**{field.name: getattr(definitions, field.name) for field in fields(_FormatTable)})


def _code_lists(formats: Formats) -> Mapping[str, CodeListTable]:
    return next((definitions.code_lists for definitions in formats.values()), {})


class _Merger:
    def __init__(self, last_shipped: Mapping[str, str]) -> None:
        self.last_shipped = last_shipped
        self.shipped: dict[str, str] = {}
        self.disagreements: list[str] = []

    def formats(self, ours: Formats, theirs: Formats) -> Formats:
        """A format or a code list that is no longer shipped stays: records and local zones may still need it."""
        code_lists = dict(_code_lists(ours))
        for name, shipped in _code_lists(theirs).items():
            if merged := self._merged(CodeListTable, f"list/{name}", shipped.label, code_lists.get(name), shipped):
                code_lists[name] = merged
        formats = {**ours, **{code: self._format(ours.get(code), each) for code, each in theirs.items()}}
        trial = joined(replace(each, code_lists=code_lists) for each in formats.values())
        return joined(self._consistent(each, ours.get(code)) for code, each in trial.items())

    def _format(self, ours: Definitions | None, theirs: Definitions) -> Definitions:
        head = _format_table(theirs)
        merged = self._merged(_FormatTable, theirs.code, theirs.label, _format_table(ours) if ours else None, head)
        own_zones = ours.zones if ours else {}
        zones = {
            tag: self._merged(
                ZoneTable,
                _zone_key(tag, theirs),
                _zone_name(tag, theirs),
                own_zones.get(tag),
                theirs.zones.get(tag),
                is_new=ours is None,
            )
            for tag in {**theirs.zones, **own_zones}
        }
        return Definitions(**vars(merged or head), zones={tag: table for tag, table in zones.items() if table})

    def _merged(
        self, kind: type[Table], key: str, name: str, ours: Table | None, theirs: Table | None, *, is_new: bool = False
    ) -> Table | None:
        if theirs is not None:
            self.shipped[key] = json.dumps(to_json(theirs), ensure_ascii=False)
        last = None if is_new else self.last_shipped.get(key)
        if last and last == self.shipped.get(key):
            return ours
        if not last and ours is not None and theirs is not None and ours != theirs:
            # Made here before anything was shipped under that name: the two have nothing in common to merge from.
            message = _("%(name)s : ce tableau a été créé ici, et un autre est désormais livré. Le vôtre est gardé.")
            self.disagreements.append(message % {"name": name})
            self.shipped[key] = ""
            return ours
        merged, conflicts = merge(value_from_json(kind, json.loads(last)) if last else None, ours, theirs)
        self.disagreements += [describe_conflict(conflict, name) for conflict in conflicts]
        return merged

    def _consistent(self, trial: Definitions, ours: Definitions | None) -> Definitions:
        """Two sound edits can make an unsound table, such as a local rule on a subfield that is no longer shipped."""
        if ours is None:
            return trial
        zones = dict(trial.zones)
        for tag, table in trial.zones.items():
            own = ours.zones.get(tag)
            if not (found := problems(table, trial)) or (own and found == problems(own, ours)):
                continue
            message = _("La version livrée ne s’accorde pas avec vos tableaux. La zone reste comme elle était.")
            self.disagreements += [f"{describe_problem(each, _zone_name(tag, trial))} {message}" for each in found]
            if own:
                zones[tag] = own
            else:
                del zones[tag]
            # What was held back is offered again by the next upgrade.
            key = _zone_key(tag, trial)
            self.shipped[key] = self.last_shipped.get(key, "")
        return replace(trial, zones=zones)


def _write(before: Formats, after: Formats) -> list[str]:
    updated = []
    with one_edit():
        for name, code_list in _code_lists(after).items():
            if code_list != _code_lists(before).get(name):
                model_for(CodeList, code_list).save()
                _write_rows(Code, code_list.codes, code_list_id=name)
                updated.append(code_list.label)
        for code, new in after.items():
            old = before.get(code)
            if old is None or _format_table(old) != _format_table(new):
                model_for(Format, new).save()
                _write_rows(DocumentType, new.document_types, format_id=code)
                _write_rows(RecordType, new.record_types, format_id=code)
                updated.append(new.label)
            if old is None:
                save_tables(code, list(new.zones.values()))
            else:
                deleted = old.zones.keys() - new.zones.keys()
                changes = write_tables(old, list(new.zones.values()), deleted, None, TableChange.Origin.UPGRADED)
                updated += [_zone_name(change.tag, new) for change in changes]
    return updated


def _write_rows(model: type[models.Model], rows: Iterable[Any], **parent: str) -> None:
    """A row that stays keeps its primary key, which addresses in the admin site hold."""
    existing = model._default_manager.filter(**parent)
    keys = dict(existing.values_list("code", "pk"))
    existing.delete()
    model._default_manager.bulk_create(
        model_for(model, row, pk=keys.get(row.code), order=order, **parent) for order, row in enumerate(rows)
    )
