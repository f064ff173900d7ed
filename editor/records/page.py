"""The read-only page of a record."""

from collections import Counter
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from catalog import bnf
from catalog.definitions.registry import current_formats
from catalog.drafts.related import can_host, zone_naming
from catalog.duplicates.finding import duplicates_of
from catalog.links.history import history_of
from catalog.links.linking import linking_ids, links_are_incomplete
from catalog.links.targets import Targets, absent_targets, host_of, in_bin
from catalog.marc.record import INTERMARC
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Formats
from catalog.marc.tables.link_rows import TITLE_CHANGES, LinkKind
from catalog.marc.validation import validate
from catalog.models import Merge, Record, Revision
from editor.access import Role, has_role, requires
from editor.records import diagram
from editor.records.reading import named_records, shown_zones
from editor.records.related import closable_titles
from editor.records.summary import finding_groups
from editor.records.uses import use_groups


@requires(Role.READER)
@require_safe
def record_page(request: HttpRequest, pk: int) -> HttpResponse:
    record, formats = get_object_or_404(Record, pk=pk), current_formats()
    can_fix = has_role(request.user, Role.CATALOGUER) and not record.deleted_at
    context: dict[str, Any] = {
        "record": record,
        "latest": record.revisions.select_related("author").defer("document").get(version=record.version),
        "can_fix": can_fix,
        "can_fetch": can_fix and record.family == INTERMARC and bnf.is_configured(),
        **reading_context(request, record, formats),
    }
    if record.deleted_at:
        context["merge"] = Merge.objects.in_force().filter(dropped=record).select_related("answered_by").first()
    else:
        context |= _links_context(request, record, context["targets"], formats)
    return render(request, "records/record.html", context)


def reading_context(request: HttpRequest, content: Record | Revision, formats: Formats) -> dict[str, Any]:
    """What templates/records/reading.html needs."""
    marc = content.marc
    definitions = formats[marc.format_code]
    targets = Targets([marc], definitions)
    findings = validate(marc, definitions, content.mode, targets.context())
    return {
        "definitions": definitions,
        "marc": marc,
        "record_type": definitions.record_type_of(marc.guide),
        "document_type": definitions.document_type_of(marc.guide),
        "zones": shown_zones(marc, Scope.of(marc.guide, definitions, content.mode), findings, targets),
        "finding_groups": finding_groups(findings),
        "counts": Counter(finding.severity for finding in findings),
        "targets": targets,
        "named": named_records(targets, definitions),
        "host": host_of(marc, definitions),
        "as_lines": request.GET.get("view") == "lines",
    }


def _links_context(request: HttpRequest, record: Record, targets: Targets, formats: Formats) -> dict[str, Any]:
    definitions = formats[record.format_code]
    history = history_of(record, definitions)
    groups = use_groups(record, formats, request.GET.get("kind", ""), request.GET.get("page", ""))
    if history:
        groups = [group for group in groups if group.kind not in TITLE_CHANGES]
    absent = absent_targets(record.marc, definitions, targets)
    binned = in_bin(absent, record.family)
    return {
        "use_groups": groups,
        "use_count": linking_ids(record).count() if record.is_authority and groups else 0,
        "has_uses": record.is_authority or bool(groups),
        "can_refresh": has_role(request.user, Role.CATALOGUER) and any(each.kind != LinkKind.PART for each in groups),
        "links_are_incomplete": links_are_incomplete(),
        "is_propagating": record.propagations.exists(),
        "absent_count": len(absent) - len(binned),
        "binned": {each.number: target for each, target in binned.items()},
        "diagram": history and diagram.diagram_of(history, definitions),
        "node_width": diagram.WIDTH,
        "node_height": diagram.HEIGHT,
        "twins": duplicates_of(record.marc, definitions, record.pk),
        "merges": Merge.objects.in_force().filter(kept=record).select_related("dropped"),
        "closable": closable_titles(targets, definitions),
        "can_change_title": zone_naming(record, LinkKind.EARLIER, definitions),
        "can_have_volumes": zone_naming(record, LinkKind.MEMBER, definitions),
        "can_host": can_host(record, definitions),
    }
