"""Templates: sheets that cataloguers save to start other records from."""

from django.contrib.auth.models import User
from django.utils import timezone

from catalog.definitions.registry import current_formats
from catalog.drafts.editing import Editing
from catalog.drafts.link_boxes import boxed_parts
from catalog.drafts.opening import started
from catalog.drafts.proposals import origin_for
from catalog.drafts.sheet import Origin, Sheet, SheetZone
from catalog.marc.new_records import as_new_guide, dated_zone, is_identifying
from catalog.models import Draft, RecordTemplate


def save_template(editing: Editing, name: str, *, with_text: bool) -> RecordTemplate:
    """Save the sheet as a template, replacing the author's own of this name and these types."""
    definitions, scope = editing.definitions, editing.scope
    zones = [zone for zone in editing.sheet.zones if not is_identifying(zone.tag, definitions)]
    sheet = editing.sheet._replace(zones=tuple(_proposed(editing, zone, with_text) for zone in zones))
    return RecordTemplate.objects.update_or_create(
        name=name,
        author=editing.draft.owner,
        format_code=definitions.code,
        record_type=scope.record_type or "",
        document_type=scope.document_type or "",
        defaults={"document": sheet.to_document()},
    )[0]


def _proposed(editing: Editing, zone: SheetZone, with_text: bool) -> SheetZone:
    table = editing.table(zone)
    defaults = {row.code: row.default for row in editing.scope.with_defaults(table).subfields} if table else {}
    parts = boxed_parts(zone, table)
    from_targets = {box.key for each in parts for box in each.copied}
    from_targets |= {each.number_box.key for each in parts if each.part.is_subdivision}
    boxes = tuple(
        box._replace(value=box.value if with_text else defaults.get(box.code, ""), came_empty=False)
        for box in zone.boxes
        if with_text or box.key not in from_targets
    )
    if zone.value or any(box.value not in ("", defaults.get(box.code)) for box in boxes):
        origin = Origin.ENTERED
    else:
        origin = origin_for(zone._replace(boxes=boxes), editing.scope)
    return SheetZone(zone.key, zone.tag, zone.indicators, boxes, zone.value, origin)


def draft_from_template(template: RecordTemplate, owner: User) -> Draft:
    sheet = Sheet.from_document(template.document)
    definitions, today = current_formats()[sheet.format_code], timezone.localdate()
    zones = tuple(zone._replace(value=dated_zone(zone.marc, definitions, today).value) for zone in sheet.zones)
    last_key = max((max([zone.key, *(box.key for box in zone.boxes)]) for zone in zones), default=0)
    sheet = sheet._replace(guide=as_new_guide(sheet.guide, definitions), zones=zones)
    return started(Draft(owner=owner, next_key=last_key + 1), sheet)
