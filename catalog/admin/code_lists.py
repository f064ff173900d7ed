"""The code lists, and the page on which one is edited."""

import zlib
from collections import defaultdict
from dataclasses import replace

from django.contrib import admin
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.text import slugify

from catalog.admin.pages import DefinitionPages, Edit
from catalog.admin.posted import posted_json, read_value
from catalog.definitions.registry import current_formats
from catalog.marc.record import INTERMARC
from catalog.marc.tables.definitions import CodeListTable
from catalog.marc.tables.tree import walk
from catalog.models import CodeList, choices
from catalog.table_edits.code_lists import CodeListSubject
from catalog.wording.findings import tag_name

_NAME_LENGTH = 50


@admin.register(CodeList)
class CodeListPages(DefinitionPages):
    def get_urls(self) -> list[URLPattern]:
        return [self.route("add/", self.add_page, "add"), *super().get_urls()]

    def list_page(self, request: HttpRequest) -> HttpResponse:
        formats = current_formats()
        users: defaultdict[str, set[str]] = defaultdict(set)
        for table in (table for definitions in formats.values() for table in definitions.zones.values()):
            for _place, row in walk(table):
                users[getattr(row, "code_list", "")].add(tag_name(table.tag))
        lists = [(table, sorted(users[name])) for name, table in formats[INTERMARC].code_lists.items()]
        return self.page(request, "code_lists.html", {"lists": lists})

    def add_page(self, request: HttpRequest) -> HttpResponse:
        return self.editor(request, "code_list.html", None, CodeListTable(name="", label=""), sources=choices.SOURCES)

    def edit_page(self, request: HttpRequest, stored: CodeList) -> HttpResponse:
        table = CodeListSubject(stored.name).current()
        return self.editor(request, "code_list.html", table, table, table=table, sources=choices.SOURCES)

    def posted_edit(self, request: HttpRequest) -> Edit:
        base, wanted = (read_value(CodeListTable, posted_json(request, name)) for name in ("base", "value"))
        if base is None and wanted is None:
            raise BadRequest("value")
        name = base.name if base else _name_for(wanted.label)
        return Edit(CodeListSubject(name), base, wanted and replace(wanted, name=name))

    def url_after_saving(self, subject: CodeListSubject) -> str:
        return self.url("change", subject.key) if subject.current() else self.url("changelist")


def _name_for(label: str) -> str:
    """The key by which zones name the list. A label with no Latin letter gets a number."""
    return slugify(label)[:_NAME_LENGTH] or f"list-{zlib.crc32(label.encode())}"
