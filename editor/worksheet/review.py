"""The findings of a sheet, each placed at its input."""

from functools import cached_property
from typing import NamedTuple

from catalog.drafts.editing import Editing
from catalog.drafts.saving import demanded
from catalog.drafts.sheet import GUIDE_KEY, Box, Origin, SheetZone
from catalog.links.targets import Targets
from catalog.marc.findings import ERROR, NOTE, Finding
from catalog.marc.links.reciprocals import reciprocals_of
from catalog.marc.parallel import is_non_latin_record
from catalog.marc.record import GUIDE_TAG
from catalog.marc.validation import validate
from catalog.wording.findings import describe, locate
from editor.worksheet.fixes import Fix, fix_for
from editor.worksheet.forms import VALUE, box_field, indicator_field, zone_id


class Remark(NamedTuple):
    """A finding as the page shows it. `field` is empty when it is about the zone as a whole."""

    severity: str
    code: str
    place: str
    message: str
    zone: str
    box: str
    field: str
    position: str
    target: str  # the id of the element to go to
    line: str  # in text mode
    fix: Fix | None


class Review:
    def __init__(self, editing: Editing) -> None:
        self.editing, self.scope = editing, editing.scope
        self.entered, self.marc = editing.sheet.entered_zones, editing.sheet.marc
        definitions = editing.definitions
        self.targets = Targets([self.marc], definitions)
        editing.know(self.targets)
        context = self.targets.context(demanded(self.entered))
        self.findings = list(filter(self._is_worth_showing, validate(self.marc, definitions, self.scope.mode, context)))
        self._soften_awaited()
        self._entered_boxes: dict[int, list[Box]] = {}
        self.by_zone: dict[int, list[Finding]] = {}
        for finding in self.findings:
            if zone := self.zone_of(finding):
                self.by_zone.setdefault(zone.key, []).append(finding)

    def _is_worth_showing(self, finding: Finding) -> bool:
        """A zone that the editor itself laid out is not reproached for being empty, unless that stops the save."""
        if finding.code == "missingReciprocal":  # saving gives a new link its link back
            stored = self.editing.draft.record
            return bool(
                stored and finding.detail in reciprocals_of(stored.marc, self.scope.definitions).get(finding.value, {})
            )
        zone = self.zone_of(finding)
        return (
            finding.severity == ERROR
            or not (zone and _is_untouched(zone) and zone.is_blank)
            or finding.code == "titleToCopy"
        )

    def _soften_awaited(self) -> None:
        """What a zone lacks before anybody has come to it is work to do, and not yet a fault."""
        self.awaited: set[int | None] = set()
        for place, finding in enumerate(self.findings):
            if (
                finding.severity == ERROR
                and finding.code.startswith("missing")
                and _is_untouched(self.zone_of(finding))
            ):
                self.findings[place] = finding._replace(severity=NOTE)
                self.awaited.add(finding.zone_index)

    @cached_property
    def is_non_latin(self) -> bool:
        return is_non_latin_record(self.marc, self.editing.definitions)

    def zone_of(self, finding: Finding) -> SheetZone | None:
        if finding.zone_index is not None:
            return self.entered[finding.zone_index]
        return self.editing.sheet.zone(GUIDE_KEY) if finding.tag == GUIDE_TAG else None

    def remarks(self, zone: SheetZone) -> list[Remark]:
        return [self.remark(finding) for finding in self.by_zone.get(zone.key, ())]

    def remark(self, finding: Finding) -> Remark:
        zone, box = self.zone_of(finding), self.box_of(finding)
        field = _field_of(finding, zone, box) if zone else ""
        return Remark(
            severity=finding.severity,
            code=finding.code,
            place=locate(finding),
            message=describe(finding, self.editing.definitions),
            zone=str(zone.key) if zone else "",
            box=str(box.key) if box else "",
            field=field,
            position=finding.position or "",
            target="-".join(filter(None, [zone_id(zone.key), field])) if zone else "add-zone",
            line=str(1 if finding.zone_index is None else finding.zone_index + 2),
            fix=fix_for(finding, zone, box, self.editing),
        )

    def box_of(self, finding: Finding) -> Box | None:
        if (zone := self.zone_of(finding)) is None:
            return None
        if finding.subfield_index is None:
            return zone.first_box(finding.subfield) if finding.subfield else None
        if zone.key not in self._entered_boxes:
            self._entered_boxes[zone.key] = [box for box in zone.boxes if box.is_entered]
        return self._entered_boxes[zone.key][finding.subfield_index]


def _is_untouched(zone: SheetZone | None) -> bool:
    return zone is not None and zone.origin == Origin.EXPECTED


def _field_of(finding: Finding, zone: SheetZone, box: Box | None) -> str:
    if box:
        return box_field(box.key)
    if finding.indicator:
        return indicator_field(finding.indicator)
    return VALUE if zone.value is not None else ""
