"""One zone as HTML: as a form, or folded into a line while it is out of sight."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from html import escape
from itertools import islice
from typing import NamedTuple

from django.forms import BoundField
from django.template.loader import get_template
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from catalog.drafts.link_boxes import copied_keys
from catalog.drafts.offers import shown_rows, subfield_obstacle
from catalog.drafts.parallels import has_parallel_form, proposals
from catalog.drafts.sheet import GUIDE_KEY, Origin, SheetZone
from catalog.links.copying import display_of
from catalog.marc import headings
from catalog.marc.findings import ERROR, WARNING
from catalog.marc.links.parts import LinkPart
from catalog.marc.scope import Scope
from catalog.marc.tables.link_rows import LinkKind
from catalog.marc.tables.rows import RuleKind, ZoneTable
from catalog.models import HeadingDisplay, Record
from editor.templatetags.marc import visible
from editor.worksheet.forms import VALUE, BoxField, ZoneForm, box_field, indicator_field, zone_id
from editor.worksheet.fragments import fragment
from editor.worksheet.positions import PositionsWidget
from editor.worksheet.review import Remark, Review
from editor.worksheet.typed import shown_coded
from editor.worksheet.widgets import ChoiceInput, attributes, element, select

_MOST_CHIPS = 5
MOST_BOXES = 300  # a longer zone would weigh megabytes as a form, so it is edited in text mode


class PickedTarget(NamedTuple):
    """What a picker shows of its target."""

    number: str
    target: Record | None
    display: SafeString | None = None  # the display option, if the authority has parallel headings
    is_display_used: bool = False
    is_outdated: bool = False


@lru_cache(maxsize=2048)
def _reference_url(format_code: str, tag: str) -> str:
    return reverse("reference-zone", args=[format_code, tag])


def zone_html(zone: SheetZone, review: Review, signature: str, opened: Collection[str]) -> SafeString:
    if len(zone.boxes) > MOST_BOXES:
        return _overlong_html(zone, review, signature)
    form = ZoneForm(zone, review.scope, opened, copied_keys(review.editing, zone))
    for key, part in form.parts.items():
        if isinstance(field := form.fields[box_field(key)], BoxField):
            field.link = _link(zone, part, review)
    for key, text in proposals(zone, review.editing.sheet.zone(zone.twin)).items() if zone.twin else ():
        if isinstance(field := form.fields[box_field(key)], BoxField):
            field.proposal = text
    return form_html(form, review.scope, review.remarks(zone), signature)


def _overlong_html(zone: SheetZone, review: Review, signature: str) -> SafeString:
    table = review.editing.table(zone)
    context = {
        "zone": zone,
        "id": zone_id(zone.key),
        "signature": signature,
        "tone": _tone({finding.severity for finding in review.by_zone.get(zone.key, ())}),
        "name": table.label if table else _("Zone sans définition"),
        "tools": _zone_tools(table, review.scope, get_language()),
    }
    return SafeString(get_template("worksheet/overlong_zone.html").render(context))


def form_html(form: ZoneForm, scope: Scope, remarks: Sequence[Remark] = (), signature: str = "") -> SafeString:
    zone, table, language = form.zone, form.table, get_language()
    own_remarks = _attach(remarks, form)
    indicators = [form[indicator_field(number)] for number in (1, 2) if zone.value is None]
    is_fixed = zone.key == GUIDE_KEY or form.is_system
    box_context = {"tools": fragment("worksheet/box_tools.html", language)}
    context = {
        "id": zone_id(zone.key),
        "attributes": _section_attributes(zone, remarks, signature),
        "tag": "000" if zone.key == GUIDE_KEY else visible(zone.tag),
        "table": table,
        "reference_url": _reference_url(scope.definitions.code, zone.tag) if table else "",
        "example": _example(table, scope) if table else "",
        "name": table.label if table else _("Zone sans définition"),
        "indicators": SafeString("".join(map(_in_heading, indicators))),
        "choices": [each for each in indicators if isinstance(each.field.widget, ChoiceInput)],
        "control": form[VALUE] if zone.value is not None else None,
        "boxes": form.boxes(box_context),
        "chips": _chips(zone, table, scope, language) if table and not is_fixed else "",
        "adder": "" if is_fixed or zone.value is not None else fragment("worksheet/box_adder.html", language),
        "tools": "" if is_fixed else _zone_tools(table, scope, language),
        "remarks": own_remarks,
        "has_proposal": any(getattr(field, "proposal", "") for field in form.fields.values()),
    }
    return SafeString(get_template("worksheet/zone.html").render(context))


def _example(table: ZoneTable, scope: Scope) -> str:
    """Return the example for these types, or else the zone's first."""
    rows = (scope.usual(table), *table.usual)
    return next((row.example for row in rows if row and row.example), "")


def _section_attributes(zone: SheetZone, remarks: Sequence[Remark], signature: str) -> SafeString:
    classes = ["zone", _tone([remark.severity for remark in remarks])]
    classes += ["proposed"] * (zone.origin == Origin.TEMPLATE) + ["control"] * (zone.value is not None)
    data = {"data-zone": zone.key, "data-tag": visible(zone.tag), "data-signature": signature}
    return attributes({"id": zone_id(zone.key), "class": " ".join(classes), **data})


def _in_heading(indicator: BoundField) -> SafeString:
    """Show an indicator beside the tag. One that has a list of its own is only recalled there."""
    if isinstance(indicator.field.widget, ChoiceInput):
        return element("span", {"class": "indicator"}, escape(shown_coded(indicator.initial)))
    return indicator.as_widget()


def folded_html(zone: SheetZone, review: Review, signature: str, line: SafeString) -> SafeString:
    tone = _tone([finding.severity for finding in review.by_zone.get(zone.key, ())])
    attrs = {
        "id": zone_id(zone.key),
        "class": f"zone folded {tone}",
        "data-zone": zone.key,
        "data-signature": signature,
    }
    return element("section", attrs, line)


def _tone(severities: Collection[str]) -> str:
    return next((severity for severity in (ERROR, WARNING) if severity in severities), "")


def _attach(remarks: Sequence[Remark], form: ZoneForm) -> list[Remark]:
    """Give each field its remarks. Returns those that stand under the zone's heading."""
    for remark in remarks:
        if field := form.sheet_field(remark.field):
            prefix = form.add_prefix(remark.field) if remark.box else form.prefix
            field.remarks.append(remark)
            field.widget.attrs["aria-describedby"] = f"{prefix}-remarks"
            if remark.severity == ERROR:
                field.widget.attrs["aria-invalid"] = "true"
            if isinstance(field.widget, PositionsWidget):
                field.widget.flagged.add(remark.position)
    return [remark for remark in remarks if not remark.box]


def _chips(zone: SheetZone, table: ZoneTable, scope: Scope, language: str | None) -> SafeString:
    present = {box.code for box in zone.boxes}
    absent = (row for row in shown_rows(table, scope) if row.code not in present)
    addable = ((row.code, row.label) for row in absent if not subfield_obstacle(row, zone, table, scope))
    return fragment("worksheet/box_chips.html", language, rows=tuple(islice(addable, _MOST_CHIPS)))


def _zone_tools(table: ZoneTable | None, scope: Scope, language: str | None) -> SafeString:
    return fragment(
        "worksheet/zone_tools.html",
        language,
        repeats=table is None or table.repeatable is not False,
        only_as_parallel=table is not None and table.rule(RuleKind.REPEATS_ONLY_AS_PARALLEL) is not None,
        for_change=table is not None and table.rule(RuleKind.CHANGE_NEEDS_SUBFIELD) is not None,
        parallel=has_parallel_form(table, scope.definitions),
    )


def _link(zone: SheetZone, part: LinkPart, review: Review) -> PickedTarget:
    number, authority = part.number, review.targets.of(part)
    definitions, sheet = review.editing.definitions, review.editing.sheet
    is_heading = part.table.kind == LinkKind.HEADING
    if authority is None or not is_heading or len(headings.headings_of(authority.marc, definitions)) < 2:
        return PickedTarget(number, authority)
    display = display_of(sheet.heading_display)
    choices = [(value, str(label)) for value, label in HeadingDisplay.choices]
    option = select({"id": f"{zone_id(zone.key)}-display", "name": "heading_display"}, choices, display)
    refreshed = headings.refreshed_zone(zone.marc, review.marc, number, authority.marc, definitions, display)
    return PickedTarget(number, authority, option, review.is_non_latin, refreshed != zone.marc)
