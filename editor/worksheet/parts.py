"""The parts of the worksheet, each with a signature of what it shows.

The page sends the signatures that it holds and gets back only the parts that differ. So an answer stays small at any
record size, and whatever happened meanwhile (a lost answer, another tab, an edited table) the page ends up right.
"""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple
from zlib import crc32

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from catalog.definitions.registry import compiled_version
from catalog.drafts.sheet import Origin, SheetZone
from catalog.drafts.text import text_error, text_of
from catalog.duplicates.finding import duplicates_of
from catalog.marc.findings import ERROR, NOTE, WARNING, Finding
from catalog.marc.json_text import json_text
from catalog.marc.links.parts import parts_of
from catalog.records.columns import title_of
from editor.templatetags.marc import zone_line
from editor.worksheet.description import description_html
from editor.worksheet.forms import zone_id
from editor.worksheet.review import Review
from editor.worksheet.widgets import element, select
from editor.worksheet.zone_view import folded_html, zone_html

# Past this many new forms in one answer, zones come folded, and unfold as they near the window.
MOST_FORMS = 40
MOST_IN_SUMMARY = 30
FOLDED = "~"
_SEVERITIES = (ERROR, WARNING, NOTE)


def _urgency(finding: Finding) -> tuple[int, bool]:
    """Rank a finding for the summary. Unknown zones come last: an imported record can have dozens."""
    return _SEVERITIES.index(finding.severity), finding.code == "undefinedField"


def _as_shown(finding: Finding) -> Finding:
    """Leave out what the page does not show, such as the zone's rank, which the moves of other zones change."""
    correction = finding.correction and finding.correction._replace(zone_index=None)
    return finding._replace(zone_index=None, occurrence=None, rule=None, correction=correction)


class View(NamedTuple):
    """What the page holds and wants."""

    seen: Mapping[str, str]  # element id -> signature
    opened: Collection[str] = ()  # the position builders that are open
    as_text: bool = False
    focused_zone: int | None = None


class ZoneParts(NamedTuple):
    forms: list[SafeString]
    lines: list[SafeString]  # of the preview


class Parts:
    """Each method gives its part, or nothing if the page has it already."""

    def __init__(self, review: Review, view: View) -> None:
        self.review, self.view, self.editing = review, view, review.editing
        self.zones = [self.editing.sheet.guide_zone, *self.editing.sheet.zones]
        setting = (compiled_version(), get_language(), *review.scope.key)
        self._seed = crc32(json_text(setting).encode())

    def _signature(self, *shown: object) -> str:
        return f"{crc32(json_text(shown).encode(), self._seed):x}"

    def order(self) -> str:
        return ",".join([str(zone.key) for zone in self.zones])

    def head(self) -> str:
        scope, definitions, sheet = self.review.scope, self.editing.definitions, self.editing.sheet
        title = title_of(self.review.marc, definitions)
        signature = self._signature(title, sheet.retrospective)
        if self.view.seen.get("head") == signature:
            return ""
        context = {"signature": signature, "title": title, "sheet": sheet, "definitions": definitions}
        context["has_loaded_data"] = definitions.has_loaded_data
        for name, rows, current in (
            ("record_type", definitions.record_types, scope.record_type),
            ("document_type", definitions.document_types, scope.document_type),
        ):
            choices = [(row.code, f"{row.code} {row.label}") for row in rows] + [("", "?")] * (current is None)
            context[name] = select({"name": name, "id": name}, choices, current or "") if len(choices) > 1 else ""
        return render_to_string("worksheet/head.html", context)

    def summary(self) -> str:
        findings, error = self.review.findings, text_error(self.editing)
        listed = sorted(findings, key=_urgency)[:MOST_IN_SUMMARY]
        counts = Counter([finding.severity for finding in findings])
        zones = {zone.key: zone for finding in listed if (zone := self.review.zone_of(finding))}
        boxes = [
            (key, [box.key for box in each.boxes if box.is_entered], len(each.boxes)) for key, each in zones.items()
        ]
        shown = [finding._replace(rule=None) for finding in listed]
        twins = duplicates_of(self.review.marc, self.editing.definitions, self.editing.draft.record_id)
        signature = self._signature(
            [(each.record.pk, each.shared) for each in twins],
            shown,
            counts,
            boxes,
            len(self.review.awaited),
            str(error),
        )
        if self.view.seen.get("summary") == signature:
            return ""
        context = {
            "signature": signature,
            "remarks": [self.review.remark(finding) for finding in listed],
            "twins": twins,
            "counts": {severity: counts[severity] for severity in _SEVERITIES},
            "awaited": len(self.review.awaited),
            "unlisted": len(findings) - len(listed),
            "text_error": error,
        }
        return render_to_string("worksheet/summary.html", context)

    def isbd(self) -> str:
        if self.editing.definitions.is_authority:
            return ""
        description = description_html(self.review.marc, self.editing.definitions)
        signature = self._signature(str(description))
        if self.view.seen.get("isbd") == signature:
            return ""
        return render_to_string("worksheet/isbd.html", {"signature": signature, "description": description})

    def text(self) -> str:
        if not self.view.as_text:
            return ""
        text = text_of(self.editing)
        signature = self._signature(text)
        if self.view.seen.get("text-part") == signature:
            return ""
        return render_to_string("worksheet/text.html", {"signature": signature, "text": text})

    def zone_parts(self) -> ZoneParts:
        parts, allowance = ZoneParts([], []), MOST_FORMS
        for zone in self.zones if not self.view.as_text else ():
            held, signature = self.view.seen.get(zone_id(zone.key)), self._zone_signature(zone)
            is_folded = zone.key != self.view.focused_zone and (allowance <= 0 if held is None else held[:1] == FOLDED)
            if held == FOLDED * is_folded + signature:
                continue
            allowance -= held is None
            line = zone_line(zone.marc)
            hidden = zone.origin == Origin.TEMPLATE or zone.is_blank
            parts.lines.append(element("div", {"id": f"line{zone.key}", "data-line": zone.key, "hidden": hidden}, line))
            if is_folded:
                parts.forms.append(folded_html(zone, self.review, FOLDED + signature, line))
            else:
                parts.forms.append(zone_html(zone, self.review, signature, self.view.opened))
        return parts

    def _zone_signature(self, zone: SheetZone) -> str:
        review, sheet = self.review, self.editing.sheet
        shown: list[object] = [zone]
        if findings := review.by_zone.get(zone.key):
            shown += [_as_shown(finding) for finding in findings]
        if self.view.opened:
            shown += sorted(name for name in self.view.opened if name.startswith(f"{zone_id(zone.key)}-"))
        if zone.twin is not None:
            shown.append(sheet.zone(zone.twin))
        table = review.scope.definitions.link_zones.get(zone.tag)
        for part in parts_of(zone.marc, table) if table else ():
            if target := review.targets.of(part):
                shown += [target.pk, target.version, sheet.heading_display, review.is_non_latin]
        return self._signature(*shown)
