"""The one-click fix of a finding, where the fix is plain."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog import bnf
from catalog.drafts.editing import Editing
from catalog.drafts.offers import zone_obstacle
from catalog.drafts.parallels import script_subfield
from catalog.drafts.sheet import Box, SheetZone
from catalog.drafts.zones import is_protected
from catalog.marc.findings import Finding
from catalog.marc.record import INTERMARC
from catalog.wording.findings import fix_label, locate, visible
from editor.worksheet.forms import indicator_field, zone_id


class Fix(NamedTuple):
    """A button. It sends this operation for the zone and the box of its finding."""

    label: str
    action: str
    value: str = ""
    name: str = ""


def fix_for(finding: Finding, zone: SheetZone | None, box: Box | None, editing: Editing) -> Fix | None:
    if finding.correction:
        return Fix(fix_label(finding, editing.definitions), "correct", finding.code, locate(finding))
    if finding.code in ("missingField", "missingCompanionField"):
        return _adding_zone(finding.detail or finding.tag or "", editing)
    if zone is None or finding.transferred:
        return None
    if finding.indicator or finding.code == "subfieldNeedsIndicator":
        return _setting_indicator(finding, zone, editing)
    return _mending_value(finding, zone, box, editing) or _changing_zone(finding, zone, box, editing)


def _adding_zone(tag: str, editing: Editing) -> Fix | None:
    table = editing.definitions.zones.get(tag)
    if table is None or zone_obstacle(table, editing.sheet, editing.scope):
        return None
    return Fix(_("Ajouter %(tag)s") % {"tag": tag}, "add-zone", tag)


def _setting_indicator(finding: Finding, zone: SheetZone, editing: Editing) -> Fix | None:
    rule = finding.rule
    table, number = editing.table(zone), finding.indicator or (rule and rule.indicator) or 1
    row = table.indicator(number) if table else None
    if table is None or row is None or (table.transferred_indicator == number and zone.marc.first(table.link_subfield)):
        return None
    offered = [each.value for each in editing.scope.inside(table).offered_values(row)]
    values = [value for value in offered if value in rule.values] if rule else offered
    if len(values) != 1 and (rule or " " not in values):
        return None
    value = values[0] if len(values) == 1 else " "
    label = _("Mettre %(value)s") % {"value": visible(value)}
    return Fix(label, "set", value, f"{zone_id(zone.key)}-{indicator_field(number)}")


def _mending_value(finding: Finding, zone: SheetZone, box: Box | None, editing: Editing) -> Fix | None:
    table = editing.table(zone)
    layout = editing.definitions.layout(table.by_code.get(box.code) if table and box else table)
    match finding.code:
        case "controlCharacter" if box or zone.value:
            return Fix(_("Retirer"), "clean")
        case "missingFinalPunctuation":
            return Fix(_("Ajouter le point"), "punctuate")
        # A value with blanks may have lost some in the middle, as on a web page: padding its end would hide that.
        case "invalidLength" if layout and len(finding.value) < int(finding.detail) and " " not in finding.value:
            return Fix(_("Compléter"), "pad")
        case "forbiddenPosition" | "loadedOnlyPosition" | "undefinedCode" if layout and finding.value.isspace():
            label = _("Remplacer les blancs par « %(value)s »") % {"value": layout.filler}
            return Fix(label, "fill") if layout.filler != " " else None
        case "reservedPosition" | "forbiddenPosition" | "loadedOnlyPosition" if layout:
            return Fix(_("Mettre « %(value)s »") % {"value": visible(layout.filler)}, "unset", finding.position or "")
    return None


def _changing_zone(finding: Finding, zone: SheetZone, box: Box | None, editing: Editing) -> Fix | None:
    script = script_subfield(editing.table(zone), editing.definitions)
    match finding.code:
        case "loadedOnlyField" | "loadedOnlySubfield":
            return Fix(_("Passer en conversion rétrospective"), "retrospective")
        case "forbiddenField" | "wrongRecordType" | "emptyField" if not is_protected(editing, zone):
            return Fix(_("Supprimer la zone"), "remove-zone")
        case "forbiddenSubfield" | "emptySubfield" if box:
            return Fix(_("Supprimer $%(code)s") % {"code": box.code}, "remove-box")
        case "uncodedParallelForm" | "uncodedRepetition" | "undeclaredTransliteration" | "subfieldRequiredWithZone" if (
            script and script.code == finding.subfield
        ):
            return Fix(_("Remplir $%(code)s") % {"code": finding.subfield}, "declare-script")
        case "missingSubfield" | "subfieldRequiredWithZone" | "undatedRepetition" if box is None:
            return Fix(_("Ajouter $%(code)s") % {"code": finding.subfield}, "add-box", finding.subfield or "")
        case "headingDiffers":
            return Fix(_("Actualiser la vedette"), "refresh-heading")
        case "unknownAuthority" if bnf.is_configured() and editing.sheet.family == INTERMARC:
            return Fix(_("La demander à la BnF"), "link-bnf", finding.value)
    return None
