"""The only writer of the tables' rows and of the journal. It checks nothing: its callers have."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from catalog.definitions.store import model_for, save_tables
from catalog.definitions.version import one_edit
from catalog.marc.tables.definitions import Definitions, Formats
from catalog.marc.tables.json_values import to_json
from catalog.models import Code, CodeList, DocumentType, Format, RecordType, TableChange, ZoneDefinition
from catalog.table_edits.code_lists import code_lists_in
from catalog.table_edits.follow_up import queue_follow_up
from catalog.table_edits.tables import EditableTable


def write_formats(before: Formats, after: Formats) -> None:
    """Store what differs between the two, and queue the work that brings the records' flags and indexes up to date."""
    old_lists, new_lists = code_lists_in(before), code_lists_in(after)
    with one_edit():
        CodeList.objects.filter(name__in=old_lists.keys() - new_lists.keys()).delete()
        for name, code_list in new_lists.items():
            if code_list != old_lists.get(name):
                model_for(CodeList, code_list).save()
                _write_rows(Code, code_list.codes, code_list_id=name)
        for code, definitions in after.items():
            _write_format(before.get(code), definitions)
    queue_follow_up(before, after)


def _write_format(old: Definitions | None, new: Definitions) -> None:
    model_for(Format, new).save()
    if old is None or (old.document_types, old.record_types) != (new.document_types, new.record_types):
        _write_rows(DocumentType, new.document_types, format_id=new.code)
        _write_rows(RecordType, new.record_types, format_id=new.code)
    old_zones = old.zones if old else {}
    ZoneDefinition.objects.filter(format_id=new.code, tag__in=old_zones.keys() - new.zones.keys()).delete()
    save_tables(new.code, [table for tag, table in new.zones.items() if table != old_zones.get(tag)])


def _write_rows(model: type[models.Model], rows: Iterable[Any], **parent: str) -> None:
    """Replace the rows of one parent. A row that stays keeps its primary key."""
    existing = model._default_manager.filter(**parent)
    keys = dict(existing.values_list("code", "pk"))
    existing.delete()
    model._default_manager.bulk_create(
        model_for(model, row, pk=keys.get(row.code), order=order, **parent) for order, row in enumerate(rows)
    )


def write_journal(
    tables: Iterable[EditableTable[Any]], before: Formats, after: Formats, author: User | None, origin: str
) -> list[TableChange]:
    """Write one entry for each table. They all get the same date, which is what makes them a batch."""
    date = timezone.now()
    return TableChange.objects.bulk_create(
        TableChange(
            kind=table.kind,
            **table.address,
            before=(old := table.value_in(before)) and to_json(old),
            after=(new := table.value_in(after)) and to_json(new),
            copies=dict(getattr(table, "copies", {})),
            origin=origin,
            author=author,
            created_at=date,
        )
        for table in tables
    )
