"""Undoing several logged changes of zones as one edit, all or nothing."""

from collections.abc import Iterable
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.definitions.registry import compiled_version, current_formats
from catalog.marc.tables.definitions import Formats
from catalog.marc.tables.merge import merge
from catalog.marc.tables.rows import ZoneTable
from catalog.models import TableChange
from catalog.table_edits.editing import TablesRefused, conflict_reasons, lock_tables, trial_refusals, write_tables
from catalog.table_edits.follow_up import queue_follow_up
from catalog.table_edits.trial import formats_with
from catalog.wording.findings import tag_name


class Edit(NamedTuple):
    tables: list[ZoneTable]
    deleted: list[str]


class Undoing(NamedTuple):
    version: str
    before: Formats
    after: Formats
    edits: dict[str, Edit]  # by format
    refusals: list[str]
    blocked: set[int]  # the ids of the entries that a later change stands in the way of


def plan_undoing(entries: Iterable[TableChange]) -> Undoing:
    """Writes nothing. Changes that are not among `entries` are kept, and an entry already undone is passed over."""
    before, version = current_formats(), compiled_version()
    wanted: dict[str, dict[str, ZoneTable | None]] = {}
    reasons: list[str] = []
    blocked = set()
    for entry in sorted(entries, key=lambda each: each.pk, reverse=True):
        if entry.format_code not in before:
            reasons.append(_("Le format %(code)s n’existe plus.") % {"code": entry.format_code})
            blocked.add(entry.pk)
            continue
        zones = wanted.setdefault(entry.format_code, {})
        current = zones.get(entry.tag, before[entry.format_code].zones.get(entry.tag))
        table, conflicts = merge(entry.table_after, current, entry.table_before)
        if conflicts:
            reasons += conflict_reasons(tag_name(entry.tag), conflicts)
            blocked.add(entry.pk)
        else:
            zones[entry.tag] = table
    after, edits = before, {}
    for code, zones in wanted.items():
        if changed := {tag: zones[tag] for tag in sorted(zones) if zones[tag] != before[code].zones.get(tag)}:
            edits[code] = Edit([*filter(None, changed.values())], [tag for tag in changed if not changed[tag]])
            after = formats_with(after, code, *edits[code])
    for code, edit in edits.items():
        reasons += trial_refusals(before, after, code, *edit)
    if not (edits or reasons):
        reasons.append(_("Ces modifications sont déjà annulées, ou s’annulent entre elles."))
    return Undoing(version, before, after, edits, list(dict.fromkeys(reasons)), blocked)


def undo_all(entries: Iterable[TableChange], author: User | None, seen_version: str | None = None) -> list[TableChange]:
    """Returns the log entries written, which are one batch. Raises `TablesRefused`."""
    with transaction.atomic():
        lock_tables(seen_version)
        plan = plan_undoing(entries)
        if plan.refusals:
            raise TablesRefused(plan.refusals)
        now, written = timezone.now(), []
        for code, edit in plan.edits.items():
            written += write_tables(plan.before[code], *edit, author, TableChange.Origin.REVERTED, now)
        queue_follow_up(plan.before, plan.after)
        return written
