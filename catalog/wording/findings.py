"""Findings in words: what is wrong, then what to do.

A family of findings is a module with its `WORDINGS`, named in `_FAMILIES`. A kind of rule carries its own.
"""

from collections import ChainMap
from collections.abc import Mapping

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.marc.findings import ERROR, Finding
from catalog.marc.phrases import Wording
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import ZoneTable
from catalog.marc.validation.rules import RULE_WORDINGS
from catalog.marc.validation.values import CONTROL_CHARACTERS
from catalog.wording import damage, links, subfields, transfers, values, zones
from catalog.wording.particulars import Particulars
from catalog.wording.particulars import indicator_name as indicator_name
from catalog.wording.particulars import tag_name as tag_name
from catalog.wording.particulars import visible as visible

_FAMILIES = (
    zones,
    subfields,
    values,
    links,
    damage,
    transfers,
)
_WORDINGS: Mapping[str, Wording] = ChainMap(*(family.WORDINGS for family in _FAMILIES), RULE_WORDINGS)
_CORRECT_IN_AUTHORITY = _("Cette donnée vient de l’autorité liée : corrigez-la dans celle-ci.")

CODES = tuple(_WORDINGS)


def code_label(code: str) -> str:
    return gettext(_WORDINGS[code].label) if code in _WORDINGS else code


def locate(finding: Finding) -> str:
    """`753 $w/05`, `753 ind. 2`, `008/31-33`."""
    place = tag_name(finding.tag)
    if finding.indicator:
        place += f" ind. {finding.indicator}"
    if finding.subfield:
        place += f" ${finding.subfield}"
    return f"{place}/{finding.position}" if finding.position else place


def describe(finding: Finding, definitions: Definitions) -> str:
    table = definitions.zones.get(finding.tag or "")
    wording = _wording(finding, table)
    problem = wording.problem if finding.severity == ERROR else wording.doubt or wording.problem
    advice = _CORRECT_IN_AUTHORITY if finding.transferred else gettext(wording.advice)
    # A message quotes the record, and must itself be fit to print and to store.
    return CONTROL_CHARACTERS.sub("\ufffd", f"{gettext(problem)} {advice}" % Particulars(finding, table, definitions))


def fix_label(finding: Finding, definitions: Definitions) -> str:
    table = definitions.zones.get(finding.tag or "")
    is_blank_position = finding.position and finding.value.isspace() and finding.code in values.UNSET_CODES
    fix = values.FILL_BLANKS if is_blank_position else _wording(finding, table).fix
    label = gettext(fix) if fix else gettext("Corriger")
    return CONTROL_CHARACTERS.sub("\ufffd", label % Particulars(finding, table, definitions))


def _wording(finding: Finding, table: ZoneTable | None) -> Wording:
    if finding.is_for_change:
        return subfields.MISSING_FOR_CHANGE
    if (
        finding.code == "missingSubfield"
        and table
        and table.names_authority
        and finding.subfield == table.link_subfield
    ):
        return subfields.MISSING_LINK
    if finding.code == "undefinedCode" and finding.position and finding.value.isspace():
        return values.BLANK_FOR_CODE
    return _WORDINGS[finding.code]
