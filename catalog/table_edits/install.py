"""Brings the shipped tables into the database, and later ones over them, keeping every local edit.

Each table is merged three ways: as it was last shipped, as it is here, and as it is shipped now.
"""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.definitions.shipped import FIXTURES, read_definitions, shipped_definitions
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.definitions import CodeListTable, Definitions, Formats, joined
from catalog.marc.tables.json_values import to_json, value_from_json
from catalog.marc.tables.merge import merge
from catalog.marc.tables.rows import ZoneTable
from catalog.models import Disagreement, ShippedTable, TableChange
from catalog.table_edits.code_lists import EditableCodeList, code_lists_in
from catalog.table_edits.editing import lock_tables
from catalog.table_edits.tables import EditableTable
from catalog.table_edits.types import EditableTypes, FormatTable, format_table
from catalog.table_edits.wording import describe_conflict, describe_problem
from catalog.table_edits.writing import write_formats, write_journal
from catalog.table_edits.zones import EditableZone

Table = TypeVar("Table")

_DIGEST = "digest"
_MOST_NAMED = 30


class Upgrade(NamedTuple):
    """Both are empty after a first installation, and when nothing newer is shipped."""

    updated: list[str]  # the names of the tables that changed
    disagreements: list[str]  # French sentences

    def report(self) -> list[str]:
        lines = [_("Tableaux mis à jour : %(names)s.") % {"names": ", ".join(self.updated)}] if self.updated else []
        if len(self.updated) > _MOST_NAMED:
            lines = [_("%(count)d tableaux mis à jour. Le journal en donne le détail.") % {"count": len(self.updated)}]
        if self.disagreements:
            lines.append(_("Vos modifications sont gardées. Elles diffèrent de la version livrée sur ces points :"))
        return lines + [f"- {sentence}" for sentence in self.disagreements]


def install_shipped(folder: Path = FIXTURES) -> Upgrade:
    """This runs at every start. While the shipped files stay the same, it parses none and makes one query."""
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
        write_formats(before, after)
        updated = dict(_updated(before, after)) if before else {}
        write_journal(updated, before, after, None, TableChange.Origin.UPGRADED)
        added = [each.label for code, each in after.items() if before and code not in before]
        now = timezone.now()
        Disagreement.objects.bulk_create(Disagreement(sentence=each, created_at=now) for each in merger.disagreements)
        ShippedTable.objects.exclude(key=_DIGEST).delete()
        ShippedTable.objects.bulk_create(ShippedTable(key=key, content=text) for key, text in merger.shipped.items())
        ShippedTable.objects.filter(key=_DIGEST).update(content=digest)
    return Upgrade([*updated.values(), *added], merger.disagreements)


def _digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(folder.glob("*/**/*.toml")):
        digest.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


def _zone_key(tag: str, definitions: Definitions) -> str:
    return f"zone/{definitions.code}/{tag}"


def _zone_name(tag: str, definitions: Definitions) -> str:
    return f"{definitions.label} {tag}"


def _last_shipped(kind: type[Table], content: str) -> Table:
    data = json.loads(content)
    if kind is FormatTable:
        # Release 0.1.0 also stored the cells of a format that no one can edit.
        data = {name: value for name, value in data.items() if name not in ("code", "family", "is_authority")}
    return value_from_json(kind, data)


class _Merger:
    def __init__(self, last_shipped: Mapping[str, str]) -> None:
        self.last_shipped = last_shipped
        self.shipped: dict[str, str] = {}
        self.disagreements: list[str] = []

    def formats(self, ours: Formats, theirs: Formats) -> Formats:
        """A format or a code list that is no longer shipped stays: records and local zones may still need it."""
        code_lists = dict(code_lists_in(ours))
        for name, shipped in code_lists_in(theirs).items():
            if merged := self._merged(CodeListTable, f"list/{name}", shipped.label, code_lists.get(name), shipped):
                code_lists[name] = merged
        formats = {**ours, **{code: self._format(ours.get(code), each) for code, each in theirs.items()}}
        with_lists = joined(replace(each, code_lists=code_lists) for each in formats.values())
        return joined(self._consistent(each, ours.get(code)) for code, each in with_lists.items())

    def _format(self, ours: Definitions | None, theirs: Definitions) -> Definitions:
        head = format_table(theirs)
        merged = self._merged(FormatTable, theirs.code, theirs.label, format_table(ours) if ours else None, head)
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
        return replace(theirs, **vars(merged or head), zones={tag: table for tag, table in zones.items() if table})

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
        merged, conflicts = merge(_last_shipped(kind, last) if last else None, ours, theirs)
        self.disagreements += [describe_conflict(conflict, name) for conflict in conflicts]
        return merged

    def _consistent(self, merged: Definitions, ours: Definitions | None) -> Definitions:
        """Two sound edits can make an unsound table, such as a local rule on a subfield that is no longer shipped."""
        if ours is None:
            return merged
        zones = dict(merged.zones)
        for tag, table in merged.zones.items():
            own = ours.zones.get(tag)
            if not (found := problems(table, merged)) or (own and found == problems(own, ours)):
                continue
            message = _("La version livrée ne s’accorde pas avec vos tableaux. La zone reste comme elle était.")
            self.disagreements += [f"{describe_problem(each, _zone_name(tag, merged))} {message}" for each in found]
            if own:
                zones[tag] = own
            else:
                del zones[tag]
            # What was held back is offered again by the next upgrade.
            key = _zone_key(tag, merged)
            self.shipped[key] = self.last_shipped.get(key, "")
        return replace(merged, zones=zones)


def _updated(before: Formats, after: Formats) -> Iterator[tuple[EditableTable[Any], str]]:
    """Yield each table that the upgrade changes, with its name for the report."""
    tables: dict[EditableTable[Any], str] = {
        EditableCodeList(name): each.label for name, each in code_lists_in(after).items()
    }
    for code, old in before.items():
        tables[EditableTypes(code)] = after[code].label
        tables |= {EditableZone(code, tag): _zone_name(tag, after[code]) for tag in {**old.zones, **after[code].zones}}
    return ((table, name) for table, name in tables.items() if table.value_in(before) != table.value_in(after))
