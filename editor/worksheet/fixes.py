"""The button that fixes a finding: its correction, or else an operation that only the editor can make."""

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
from catalog.wording.findings import fix_label, locate


class Fix(NamedTuple):
    """A button. It sends this operation for the zone and the box of its finding."""

    label: str
    action: str
    value: str = ""
    name: str = ""


def fix_for(finding: Finding, zone: SheetZone | None, box: Box | None, editing: Editing) -> Fix | None:
    if finding.correction:
        return Fix(fix_label(finding, editing.definitions), "correct", finding.code, locate(finding))
    if finding.missing_tag:
        return _adding_zone(finding.missing_tag, editing)
    if zone is None or finding.transferred:
        return None
    return _changing_zone(finding, zone, box, editing)


def _adding_zone(tag: str, editing: Editing) -> Fix | None:
    table = editing.definitions.zones.get(tag)
    if table is None or zone_obstacle(table, editing.sheet, editing.scope):
        return None
    return Fix(_("Ajouter %(tag)s") % {"tag": tag}, "add-zone", tag)


def _changing_zone(finding: Finding, zone: SheetZone, box: Box | None, editing: Editing) -> Fix | None:
    script = script_subfield(editing.table(zone), editing.definitions)
    match finding.code:
        case "loadedOnlyField" | "loadedOnlySubfield":
            return Fix(_("Passer en conversion rétrospective"), "retrospective")
        case "forbiddenField" | "wrongRecordType" | "emptyField" if not is_protected(editing, zone):
            return Fix(_("Supprimer la zone"), "remove-zone")
        case "forbiddenSubfield" if box:
            return Fix(_("Supprimer $%(code)s") % {"code": box.code}, "remove-box")
        case "uncodedParallelForm" | "uncodedRepetition" | "undeclaredTransliteration" | "subfieldRequiredWithZone" if (
            script and script.code == finding.subfield
        ):
            return Fix(_("Remplir $%(code)s") % {"code": finding.subfield}, "declare-script")
        case "missingSubfield" | "subfieldRequiredWithZone" | "undatedRepetition" if box is None:
            return Fix(_("Ajouter $%(code)s") % {"code": finding.subfield}, "add-box", finding.subfield or "")
        case "headingDiffers":
            return Fix(_("Actualiser la vedette"), "refresh-heading")
        case "missingReciprocal":
            return Fix(_("Ajouter le lien inverse"), "reciprocate", finding.value)
        case "reciprocalDiffers":
            return Fix(_("Corriger le lien inverse"), "reciprocate", finding.value)
        case "unknownAuthority" if bnf.is_configured() and editing.sheet.family == INTERMARC:
            return Fix(_("La demander à la BnF"), "link-bnf", finding.value)
    return None
