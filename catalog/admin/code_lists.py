"""The code lists, and the page on which one is edited."""

from dataclasses import replace

from django.contrib import admin
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern

from catalog.admin import code_import
from catalog.admin.pages import DefinitionPages, PostedEdit
from catalog.admin.posted import posted_json, read_value
from catalog.definitions.registry import current_formats
from catalog.marc.tables.definitions import CodeListTable
from catalog.models import CodeList, choices
from catalog.table_edits.code_lists import EditableCodeList, code_lists_in, name_for, zones_by_code_list


@admin.register(CodeList)
class CodeListPages(DefinitionPages):
    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("add/", self.add_page, "add"),
            self.route("import/", code_import.import_page, "import"),
            self.route("import/impact/", code_import.impact, "import_impact"),
            *super().get_urls(),
        ]

    def list_page(self, request: HttpRequest) -> HttpResponse:
        formats = current_formats()
        zones = zones_by_code_list(formats)
        lists = [(table, sorted(zones[name])) for name, table in code_lists_in(formats).items()]
        return self.page(request, "code_lists.html", {"lists": lists})

    def add_page(self, request: HttpRequest) -> HttpResponse:
        return self.editor(request, "code_list.html", None, CodeListTable(name="", label=""), sources=choices.SOURCES)

    def edit_page(self, request: HttpRequest, stored: CodeList) -> HttpResponse:
        table = EditableCodeList(stored.name).current()
        return self.editor(request, "code_list.html", table, table, table=table, sources=choices.SOURCES)

    def posted_edit(self, request: HttpRequest) -> PostedEdit:
        base, wanted = (read_value(CodeListTable, posted_json(request, name)) for name in ("base", "value"))
        if base is None and wanted is None:
            raise BadRequest("value")
        name = base.name if base else name_for(wanted.label)
        return PostedEdit(EditableCodeList(name), base, wanted and replace(wanted, name=name))

    def url_after_saving(self, table: EditableCodeList) -> str:
        return self.url("change", table.key) if table.current() else self.url("changelist")
