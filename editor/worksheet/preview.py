"""The form that a cataloguer would get for a zone, for the administrator who is editing its table."""

from django.utils.html import format_html
from django.utils.safestring import SafeString

from catalog.drafts.editing import Editing
from catalog.drafts.sheet import Sheet
from catalog.drafts.zones import blank_zone
from catalog.marc.new_records import with_types
from catalog.marc.record import GUIDE_TAG
from catalog.marc.scope import Refusal
from catalog.marc.tables.definitions import Definitions
from catalog.models import Draft
from editor.worksheet.forms import ZoneForm
from editor.worksheet.zone_view import form_html


def zone_preview(definitions: Definitions, tag: str, document_type: str | None) -> SafeString:
    """Render a zone's form whose lists open but which sends nothing. It needs css/worksheet.css."""
    table = definitions.zones[tag]
    usual = (row for row in table.usual if not row.document_types or document_type in row.document_types)
    record_types = [code for row in usual for code in row.record_types if code in (table.record_types or [code])]
    record_type = next(iter([*record_types, *table.record_types]), None)
    guide = with_types(definitions.new_guide, definitions, document_type, record_type)
    sheet = Sheet(guide, (), definitions.family)
    editing = Editing(Draft(), {sheet.format_code: definitions}, sheet)
    if editing.scope.withheld(table) == Refusal.LOADED_ONLY:
        editing.sheet = sheet._replace(retrospective=True)
    zone = sheet.guide_zone if tag == GUIDE_TAG else blank_zone(editing, tag)
    closed = ZoneForm(zone, editing.scope)
    form = ZoneForm(zone, editing.scope, opened={closed.add_prefix(name) for name in closed.fields})
    for field in form.fields.values():
        field.widget.attrs["form"] = "none"  # keeps them out of the form that may surround the preview
    return format_html('<div class="zones zone-preview">{}</div>', form_html(form, editing.scope))
