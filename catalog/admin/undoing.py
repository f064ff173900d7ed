"""The page that confirms the undoing of several entries of the log."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.db.models import Count
from django.http import Http404, QueryDict
from django.shortcuts import get_object_or_404

from catalog.admin.posted import number_in, numbers_in
from catalog.marc.tables.diff import changes
from catalog.models import TableChange
from catalog.table_edits.undoing import Undoing, plan_undoing
from catalog.table_edits.wording import describe_change
from catalog.wording.findings import tag_name


def batch_sizes(entries: Iterable[TableChange]) -> dict[datetime, int]:
    """By date: the zones of one import, upgrade or undoing are logged at the very same instant."""
    batches = TableChange.objects.filter(created_at__in={entry.created_at for entry in entries})
    return dict(batches.order_by().values_list("created_at").annotate(Count("pk")))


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
    plan = plan_undoing(entries)
    return {
        "plan": plan,
        "count": len(entries),
        "entries": _joined(entries),
        "unblocked": _joined(entry for entry in entries if entry.pk not in plan.blocked) if plan.blocked else "",
        "formats": [_summary(plan, code) for code in plan.edits],
    }


def _joined(entries: Iterable[TableChange]) -> str:
    """One input for them all: Django takes no more than 1,000."""
    return ",".join(str(entry.pk) for entry in entries)


def _summary(plan: Undoing, format_code: str) -> dict[str, Any]:
    old, new, edit = plan.before[format_code], plan.after[format_code], plan.edits[format_code]
    tags = sorted([*edit.deleted, *(table.tag for table in edit.tables)])
    return {
        "label": old.label,
        "names": [tag_name(tag) for tag in tags],
        "changes": [
            describe_change(change, tag_name(tag))
            for tag in tags
            for change in changes(old.zones.get(tag), new.zones.get(tag))
        ],
    }
