"""The list of zones, and the page on which one is edited."""

from dataclasses import replace
from typing import Any

from django.contrib import admin
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.translation import gettext

from catalog.admin import table_import
from catalog.admin.pages import DefinitionPages, PostedEdit
from catalog.admin.posted import posted_format, posted_json, read_value
from catalog.definitions.registry import current_formats
from catalog.marc.folding import fold
from catalog.marc.record import INTERMARC
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.json_values import to_json
from catalog.marc.tables.link_rows import ROLE_FIELDS
from catalog.marc.tables.rows import RuleKind, Source, Status, ZoneTable
from catalog.marc.validation.rules import KINDS
from catalog.models import ZoneDefinition, choices
from catalog.table_edits.zone_list import zone_list
from catalog.table_edits.zones import EditableZone
from catalog.wording.findings import tag_name


@admin.register(ZoneDefinition)
class ZonePages(DefinitionPages):
    def get_urls(self) -> list[URLPattern]:
        return [self.route("add/", self.add_page, "add"), *table_import.urls, *super().get_urls()]

    def list_page(self, request: HttpRequest) -> HttpResponse:
        keys = {(code, tag): pk for code, tag, pk in ZoneDefinition.objects.values_list("format", "tag", "pk")}
        context = zone_list(request.GET, lambda code, tag: self.url("change", keys.get((code, tag), 0)))
        if context is None:
            raise Http404
        return self.page(request, "zones.html", context)

    def add_page(self, request: HttpRequest) -> HttpResponse:
        definitions = current_formats().get(request.GET.get("format", INTERMARC))
        if definitions is None:
            raise Http404
        applicable = {column.code: Status.APPLICABLE.value for column in definitions.document_types}
        model = definitions.zones.get(
            request.GET.get("copy", ""), ZoneTable(tag="", statuses=applicable, repeatable=True)
        )
        table = replace(model, tag=request.GET.get("tag", "")[:3], source=Source.LOCAL.value)
        return self.editor(request, "zone.html", None, table, **_choices(definitions))

    def edit_page(self, request: HttpRequest, stored: ZoneDefinition) -> HttpResponse:
        definitions = current_formats()[stored.format_id]
        table = definitions.zones[stored.tag]
        return self.editor(
            request, "zone.html", table, table, table=table, name=tag_name(table.tag), **_choices(definitions)
        )

    def posted_edit(self, request: HttpRequest) -> PostedEdit:
        base, wanted = (read_value(ZoneTable, posted_json(request, name)) for name in ("base", "value"))
        tags = {table.tag for table in (base, wanted) if table}
        if len(tags) != 1:
            raise BadRequest("tag")
        return PostedEdit(EditableZone(posted_format(request).code, tags.pop()), base, wanted)

    def url_after_saving(self, table: EditableZone) -> str:
        stored = ZoneDefinition.objects.filter(format_id=table.format_code, tag=table.tag).first()
        return self.url("change", stored.pk) if stored else f"{self.url('changelist')}?format={table.format_code}"


def _choices(definitions: Definitions) -> dict[str, Any]:
    authorities = definitions if definitions.is_authority else definitions.authorities
    return {
        "definitions": definitions,
        "authority_types": authorities.record_types if authorities else (),
        "statuses": choices.STATUSES,
        "sources": choices.SOURCES,
        "roles": choices.ROLES,
        "link_kinds": choices.LINK_KINDS,
        "link_roles": [(role, label, " ".join(ROLE_FIELDS[role])) for role, label in choices.LINK_ROLES.items()],
        "isbd_areas": choices.ISBD_AREAS,
        "indexes": choices.INDEXES,
        "check_digits": choices.CHECK_DIGITS,
        "indicators": choices.INDICATORS,
        "severities": choices.SEVERITIES,
        "rule_kinds": [
            {"name": name, "label": kind.label, "parameters": kind.parameters}
            for name, kind in sorted(KINDS.items(), key=lambda named: fold(gettext(named[1].label)))
        ],
        "new_rule_kind": RuleKind.SUBFIELD_NEEDS_INDICATOR.value,
        "lent_positions": {tag: to_json(table).get("subfields") for tag, table in definitions.references.items()},
    }
