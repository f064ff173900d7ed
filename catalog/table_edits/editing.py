"""The one way to change a zone table: checked, saved whole, logged, and followed up. No record is ever altered."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.definitions.store import save_tables
from catalog.definitions.version import one_edit, tables_version
from catalog.marc.record import GUIDE_TAG
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.definitions import Definitions, Formats
from catalog.marc.tables.json_values import to_json
from catalog.marc.tables.merge import Conflict, Table, merge
from catalog.marc.tables.rows import ZoneTable
from catalog.models import Format, TableChange, ZoneDefinition
from catalog.table_edits.follow_up import queue_follow_up
from catalog.table_edits.tags import tag_fault
from catalog.table_edits.trial import formats_with
from catalog.table_edits.wording import describe_problem, locate


class TablesRefused(Exception):
    """Nothing was changed. `reasons` are French sentences."""

    def __init__(self, reasons: Iterable[str]) -> None:
        self.reasons = list(reasons)
        super().__init__("\n".join(self.reasons))


def refusals(format_code: str, tables: Sequence[ZoneTable], *, deleted: Collection[str] = ()) -> list[str]:
    """Why `apply_tables` would refuse this edit; empty if it would not."""
    formats = current_formats()
    return trial_refusals(formats, formats_with(formats, format_code, tables, deleted), format_code, tables, deleted)


def trial_refusals(
    formats: Formats, trial: Formats, format_code: str, tables: Sequence[ZoneTable], deleted: Collection[str]
) -> list[str]:
    """`trial` holds this edit, and perhaps edits of other formats that are saved with it."""
    reasons = [describe_problem(found, table.tag) for table in tables for found in problems(table, trial[format_code])]
    reasons += filter(None, (tag_fault(table.tag) for table in tables if table.tag not in formats[format_code].zones))
    tags = [table.tag for table in tables] + list(deleted)
    reasons += [
        _("La zone %(tag)s est donnée deux fois. N’en gardez qu’une.") % {"tag": tag}
        for tag in sorted({tag for tag in tags if tags.count(tag) > 1})
    ]
    if GUIDE_TAG in deleted:
        reasons.append(_("Le Guide ne peut pas être supprimé : toute notice en a un."))
    if any(tag.startswith("$") for tag in deleted):
        reasons += _broken_elsewhere(formats, trial)
    return reasons


def _broken_elsewhere(formats: Formats, trial: Formats) -> list[str]:
    return [
        describe_problem(found, f"{table.tag} ({definitions.label})")
        for code, definitions in trial.items()
        for table in definitions.zones.values()
        for found in problems(table, definitions)
        if found.code == "unknownReference" and found not in problems(table, formats[code])
    ]


def apply_tables(
    format_code: str,
    tables: Sequence[ZoneTable],
    author: User | None,
    *,
    deleted: Collection[str] = (),
    origin: str = TableChange.Origin.EDITED,
    seen_version: str | None = None,
) -> list[TableChange]:
    """Create or replace `tables` and delete the tags `deleted`, all or nothing. Raises `TablesRefused`.

    `seen_version` is the `tables_version()` that a preview was made from. Returns the log entries written.
    """
    with transaction.atomic():
        lock_tables(seen_version)
        if reasons := refusals(format_code, tables, deleted=deleted):
            raise TablesRefused(reasons)
        before = current_formats()
        entries = write_tables(before[format_code], tables, deleted, author, origin)
        if entries:
            queue_follow_up(before, formats_with(before, format_code, tables, deleted))
        return entries


def lock_tables(seen_version: str | None = None) -> None:
    """Edits take turns until the transaction ends, since each is checked against all the other tables."""
    list(Format.objects.select_for_update().values_list("pk"))
    if seen_version is not None and seen_version != tables_version():
        raise TablesRefused([_("Les tableaux ont changé depuis cet aperçu. Relisez-le, puis confirmez de nouveau.")])


def write_tables(
    definitions: Definitions,
    tables: Sequence[ZoneTable],
    deleted: Collection[str],
    author: User | None,
    origin: str,
    date: datetime | None = None,
) -> list[TableChange]:
    """Save and log what differs from `definitions`, with no check. Their one date is what makes the entries a batch."""
    date = date or timezone.now()
    wanted: dict[str, ZoneTable | None] = {**dict.fromkeys(deleted), **{table.tag: table for table in tables}}
    changed = {tag: table for tag, table in wanted.items() if table != definitions.zones.get(tag)}
    if not changed:
        return []
    with one_edit():
        ZoneDefinition.objects.filter(format_id=definitions.code, tag__in=deleted).delete()
        save_tables(definitions.code, [table for table in changed.values() if table])
    return TableChange.objects.bulk_create(
        TableChange(
            format_code=definitions.code,
            tag=tag,
            before=to_json(definitions.zones[tag]) if tag in definitions.zones else None,
            after=to_json(table) if table else None,
            origin=origin,
            author=author,
            created_at=date,
        )
        for tag, table in changed.items()
    )


def reverted_table(change: TableChange) -> ZoneTable | None:
    """The zone without this change, later ones kept; None if it would not exist. Raises `TablesRefused`."""
    definitions = current_formats().get(change.format_code)
    if definitions is None:
        raise TablesRefused([_("Le format %(code)s n’existe plus.") % {"code": change.format_code}])
    return without_change(change.tag, change.table_before, change.table_after, definitions.zones.get(change.tag))


def without_change(name: str, before: Table | None, after: Table | None, current: Table | None) -> Table | None:
    table, conflicts = merge(after, current, before)
    if conflicts:
        raise TablesRefused(conflict_reasons(name, conflicts))
    if table == current:
        raise TablesRefused([_("Cette modification est déjà annulée.")])
    return table


def conflict_reasons(name: str, conflicts: Iterable[Conflict]) -> list[str]:
    message = _("%(where)s : une modification plus récente y a touché. Annulez-la d’abord, ou corrigez la zone.")
    return [message % {"where": where} for where in dict.fromkeys(locate(name, each.place) for each in conflicts)]


def revert(change: TableChange, author: User | None) -> TableChange:
    """Undo one logged change. The undoing is logged in its turn. Raises `TablesRefused`."""
    with transaction.atomic():
        lock_tables()
        table = reverted_table(change)
        tables, deleted = ([table], []) if table else ([], [change.tag])
        return apply_tables(change.format_code, tables, author, deleted=deleted, origin=TableChange.Origin.REVERTED)[0]
