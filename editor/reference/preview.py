"""The cataloguer's form for a table that is still being edited. Served from here, since `catalog` knows no form."""

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from catalog.admin.posted import posted_format, posted_json, read_value
from catalog.definitions.registry import current_formats
from catalog.marc.tables.consistency import problems
from catalog.marc.tables.rows import Status, ZoneTable
from catalog.table_edits.wording import describe_problem
from catalog.table_edits.zones import formats_with
from editor.access import Role, requires
from editor.worksheet.preview import zone_preview


@requires(Role.ADMINISTRATOR)
@require_POST
def preview(request: HttpRequest) -> HttpResponse:
    code = posted_format(request).code
    table = read_value(ZoneTable, posted_json(request, "value"))
    if table is None:
        raise BadRequest("value")
    definitions = formats_with(current_formats(), code, [table])[code]
    faults = [describe_problem(found) for found in problems(table, definitions)]
    document_type = request.POST.get("document_type", "")
    status = table.status(document_type)
    form = None if faults or status == Status.FORBIDDEN else zone_preview(definitions, table.tag, document_type)
    return render(request, "reference/preview.html", {"table": table, "faults": faults, "status": status, "form": form})
