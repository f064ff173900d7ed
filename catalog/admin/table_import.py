"""Paste or upload zone tables, see what they would change, confirm; and download them."""

import io
from collections.abc import Callable
from typing import Any, NamedTuple

from django.contrib import admin, messages
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalog.admin.impact import impact_context
from catalog.admin.pages import admin_page
from catalog.admin.posted import author_of
from catalog.admin.uploads import carried, carried_files, posted_files
from catalog.definitions.registry import compiled_version, current_formats
from catalog.marc.record import INTERMARC
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import Row, ZoneTable
from catalog.marc.tables.tree import walk
from catalog.models import choices
from catalog.table_edits.editing import TablesRefused
from catalog.table_edits.zone_list import letters
from catalog.table_files.example import example_rows
from catalog.table_files.exporting import AVRAM, FORMS, export_tables
from catalog.table_files.importing import Plan, plan_import
from catalog.table_files.sheets import TableFile, as_workbook
from catalog.table_files.table_writer import repeats_cell, row_title

_MOST_GRIDS = 12


class GridRow(NamedTuple):
    name: str
    label: str
    repeats: str
    letters: list[str]
    group: str
    depth: int


def import_page(request: HttpRequest) -> HttpResponse:
    if request.method != "POST" or "back" in request.POST:
        return _form_page(request)
    try:
        return _preview_page(request, posted_files(request), _format_code(request.POST))
    except TablesRefused as refused:
        return _form_page(request, refusals=refused.reasons)


@require_POST
def impact(request: HttpRequest) -> HttpResponse:
    try:
        plan = plan_import(carried_files(request), current_formats(), _format_code(request.POST))
    except TablesRefused as refused:
        return admin_page(request, "impact.html", refusals=refused.reasons)
    return admin_page(request, "impact.html", **impact_context(request, plan.edit()))


@require_POST
def confirm(request: HttpRequest) -> HttpResponse:
    try:
        files = carried_files(request)
        plan = plan_import(files, current_formats(), _format_code(request.POST))
    except TablesRefused as refused:
        return _form_page(request, refusals=refused.reasons)
    try:
        plan.edit().save(author_of(request), request.POST.get("version", ""))
    except TablesRefused as refused:
        return _preview_page(request, files, plan.format_code, refusals=refused.reasons)
    messages.success(
        request, _("Import enregistré. Les catalogueurs en disposent dès maintenant.") + f" {plan.summary()}"
    )
    search = f"&q={plan.tables[0].tag}" if len(plan.tables) == 1 else ""
    return redirect(f"{reverse('admin:catalog_zonedefinition_changelist')}?format={plan.format_code}{search}")


def download(request: HttpRequest) -> HttpResponseBase:
    form = request.GET.get("as", "")
    format_code = _format_code(request.GET)
    if form not in FORMS or not format_code:
        raise BadRequest("as")
    tags = request.GET.get("tags", "").replace(",", " ").split()
    document_type = request.GET.get("document_type", "") if form == AVRAM else ""
    try:
        name, data = export_tables(current_formats()[format_code], form, tags, document_type)
    except TablesRefused as refused:
        return _form_page(request, export_refusals=refused.reasons)
    # Without the mark, Excel reads UTF-8 as a code page.
    mark = "\ufeff".encode() if name.endswith(".txt") else b""
    return FileResponse(io.BytesIO(mark + data), as_attachment=True, filename=name)


def example(request: HttpRequest) -> HttpResponseBase:
    rows = example_rows(current_formats()[_format_code(request.GET) or INTERMARC])
    return FileResponse(io.BytesIO(as_workbook(rows)), as_attachment=True, filename="zone.xlsx")


def _format_code(parameters: Any) -> str:
    code = parameters.get("format", "")
    if code and code not in current_formats():
        raise BadRequest("format")
    return code


def _form_page(request: HttpRequest, **context: Any) -> HttpResponse:
    parameters = request.POST or request.GET
    formats = current_formats()
    definitions = formats[_format_code(parameters) or INTERMARC]
    context |= {"formats": formats.values(), "definitions": definitions, "forms": FORMS, "given": parameters}
    return admin_page(request, "import.html", example=example_rows(definitions), **context)


def _preview_page(request: HttpRequest, files: list[TableFile], format_code: str, **context: Any) -> HttpResponse:
    formats, version = current_formats(), compiled_version()
    plan = plan_import(files, formats, presumed=format_code)
    definitions = formats[plan.format_code]
    if format_code not in ("", plan.format_code):
        context["tab_left"] = formats[format_code]
    context |= {"plan": plan, "zones": _zones(plan, definitions), "definitions": definitions, "version": version}
    context |= {"carried": carried(files), "text": request.POST.get("text", ""), "statuses": choices.STATUSES}
    return admin_page(request, "import_preview.html", **context)


def _zones(plan: Plan, definitions: Definitions) -> list[dict[str, Any]]:
    return [
        {
            "table": zone.after,
            "is_new": zone.before is None,
            "changes": zone.changes(),
            "grid": _grid(zone.after, definitions) if len(plan.zones) <= _MOST_GRIDS else None,
        }
        for zone in plan.zones
    ]


def _grid(table: ZoneTable, definitions: Definitions) -> list[GridRow]:
    return [
        GridRow(
            row_title(row),
            row.label,
            repeats_cell(row),
            letters(row, definitions),
            place[-1].group if place else "zone",
            len(place),
        )
        for place, row in walk(table)
        if isinstance(row, Row)
    ]


def _route(pattern: str, view: Callable[[HttpRequest], HttpResponseBase], name: str) -> URLPattern:
    def guarded(request: HttpRequest) -> Any:
        if not request.user.has_perm("catalog.change_zonedefinition"):
            raise PermissionDenied
        return view(request)

    return path(pattern, admin.site.admin_view(guarded), name=name)


urls = [
    _route("import/", import_page, "import-zones"),
    _route("import/impact/", impact, "import-zones-impact"),
    _route("import/confirm/", confirm, "import-zones-confirm"),
    _route("import/example/", example, "import-zones-example"),
    _route("export/", download, "export-zones"),
]
