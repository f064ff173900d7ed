"""The page that confirms the undoing of several entries of the journal."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Count, Q
from django.http import Http404, QueryDict
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from catalog.admin.posted import number_in, numbers_in
from catalog.marc.tables.diff import changes
from catalog.models import TableChange
from catalog.table_edits.undoing import UndoingEdit
from catalog.table_edits.wording import describe_change
from catalog.table_edits.zones import EditableZone


class JournalBatch(NamedTuple):
    size: int
    zones: int


def batches_of(entries: Iterable[TableChange]) -> dict[datetime, JournalBatch]:
    """Count batches by their date: the tables of one import, upgrade or undoing are journalled at the same instant."""
    rows = TableChange.objects.filter(created_at__in={entry.created_at for entry in entries}).order_by()
    counts = rows.values_list("created_at").annotate(
        size=Count("pk"), zones=Count("pk", filter=Q(kind=TableChange.Kind.ZONE))
    )
    return {date: JournalBatch(size, zones) for date, size, zones in counts}


def chosen_entries(parameters: QueryDict) -> list[TableChange]:
    """`batch` is one entry, standing for all those saved with it."""
    if "batch" in parameters:
        one = get_object_or_404(TableChange, pk=number_in(parameters, "batch"))
        return list(TableChange.objects.filter(created_at=one.created_at))
    ids = set(numbers_in(parameters, "entries"))
    entries = list(TableChange.objects.in_bulk(ids).values())
    if len(entries) != len(ids):
        raise Http404
    return entries


def undoing_context(entries: list[TableChange]) -> dict[str, Any]:
    plan = UndoingEdit(entries)
    return {
        "plan": plan,
        "count": len(entries),
        "entries": _joined(entries),
        "unblocked": _joined(entry for entry in entries if entry.pk not in plan.blocked) if plan.blocked else "",
        "groups": _groups(plan),
    }


def _joined(entries: Iterable[TableChange]) -> str:
    """Join the entries' ids for one input, since Django takes no more than 1,000 inputs."""
    return ",".join(str(entry.pk) for entry in entries)


def _groups(edit: UndoingEdit) -> dict[str, dict[str, list[str]]]:
    """Under each format's name, and one heading for the code lists, give the tags and the changes."""
    groups: dict[str, dict[str, list[str]]] = {}
    for table, new in sorted(edit.values.items(), key=lambda item: list(item[0].address.values())):
        old, format_code = table.value_in(edit.before), table.address["format_code"]
        heading = edit.before[format_code].label if format_code else _("Listes de codes")
        group = groups.setdefault(heading, {"tags": [], "changes": []})
        if is_zone := isinstance(table, EditableZone):
            group["tags"].append(table.name)
        name = table.name if is_zone else (old or new).label
        group["changes"] += [describe_change(change, name) for change in changes(old, new)]
    return groups
