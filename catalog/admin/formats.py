"""The page of a format: its document types, its record types and its settings."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.admin.pages import DefinitionPages, PostedEdit
from catalog.admin.posted import posted_format, posted_json, read_value
from catalog.definitions.registry import current_formats
from catalog.marc.record import INTERMARC
from catalog.models import Format
from catalog.table_edits.types import EditableTypes, FormatTable


@admin.register(Format)
class FormatPages(DefinitionPages):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def list_page(self, request: HttpRequest) -> HttpResponse:
        return redirect(self.url("change", INTERMARC))

    def edit_page(self, request: HttpRequest, stored: Format) -> HttpResponse:
        formats, table = current_formats(), EditableTypes(stored.code).current()
        return self.editor(
            request, "format.html", table, table, formats=formats.values(), definitions=formats[stored.code]
        )

    def posted_edit(self, request: HttpRequest) -> PostedEdit:
        base, wanted = posted_json(request, "base"), posted_json(request, "value")
        table = EditableTypes(posted_format(request).code, _take_models(wanted))
        return PostedEdit(table, read_value(FormatTable, base), read_value(FormatTable, wanted))

    def url_after_saving(self, table: EditableTypes) -> str:
        return self.url("change", table.key)


def _take_models(data: Any) -> dict[str, str]:
    """On the page, the row of a new type has one more cell, `model`: the type that it copies, if any."""
    models = {}
    for group in ("document_types", "record_types"):
        rows = data.get(group) if isinstance(data, dict) else None
        for row in rows if isinstance(rows, list) else ():
            if isinstance(row, dict) and (model := row.pop("model", "")):
                models[str(row.get("code"))] = str(model)
    return models
