"""What the type-ahead inputs list: zones, subfields and codes. `pickers` lists the targets of links."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing
from catalog.drafts.offers import common_rows, shown_rows, subfield_obstacle, zone_obstacle
from catalog.drafts.sheet import SheetZone
from catalog.marc.scope import Refusal
from editor.worksheet.codes import ranked
from editor.worksheet.zone_search import is_usual, matching_zones

MOST = 60
_FEWEST_FOLDED = 4
_TAG = re.compile("(?!000)[0-9]{3}")
_CODE = re.compile("[a-z0-9]")


class Suggestion(NamedTuple):
    """Picking it sends `value` by the input's own action, or by `action`. With an `obstacle` it is only shown."""

    value: str
    code: str
    label: str
    detail: str = ""
    obstacle: str = ""
    action: str = ""
    name: str = ""  # tells the action what kind of thing `value` is


def likeliest(found: list[Suggestion]) -> Suggestion | None:
    """What Enter takes. A row that does more than was asked, such as creating, is only ever picked on purpose."""
    return next((each for each in found if not each.obstacle and not each.action), None)


def zones(editing: Editing, query: str, *, unfolded: bool = False) -> list[Suggestion]:
    """Of a whole line, such as `753 15 $a …`, the tag is what counts here."""
    scope, line = editing.scope, query.strip()
    tag = line[:3] if _TAG.match(line) else ""
    matches = matching_zones(tag or line, scope)
    is_named = any(not match.reason for match in matches)
    found = []
    for table, reason in matches if not line else matches[:MOST]:
        value, obstacle = line if tag else table.tag, zone_obstacle(table, editing.sheet, scope)
        # Enter never takes a zone that only mentions the words in place of one that they name.
        found.append(
            Suggestion(value, table.tag, table.label, reason, obstacle, "add-zone" if reason and is_named else "")
        )
        if line and not reason and scope.withheld(table) == Refusal.LOADED_ONLY:
            label = _("Passer en conversion rétrospective et ajouter %(tag)s") % {"tag": table.tag}
            found.append(Suggestion(value, "", label, action="add-zone-retrospective"))
    if tag and tag not in editing.definitions.zones:
        found.append(Suggestion(line, tag, _("Zone sans définition"), _("Gardée telle quelle, sans contrôle.")))
    if line:
        return found
    usual = {table.tag for table, _reason in matches if is_usual(table, scope)}
    usual -= {each.code for each in found if each.obstacle}
    present = usual & {zone.tag for zone in editing.sheet.zones}
    found.sort(key=lambda each: (each.code not in usual, each.code in present, each.code))
    return found if unfolded else _folded(found, len(usual), _("Autres zones (%(count)d)…"))


def subfields(editing: Editing, zone: SheetZone, query: str, *, unfolded: bool = False) -> list[Suggestion]:
    table, scope, code = editing.table(zone), editing.scope, query.strip().removeprefix("$")
    found, usual = [], {}
    if table:
        usual = {row.code: row for row in (*shown_rows(table, scope), *common_rows(table, scope))}
        found = [
            Suggestion(row.code, f"${row.code}", row.label, obstacle=subfield_obstacle(row, zone, table, scope))
            for row in ranked(code, ((row.code, row.label, row) for row in {**usual, **table.by_code}.values()))
        ]
    if _CODE.fullmatch(code) and not (table and code in table.by_code):
        found.insert(0, Suggestion(code, f"${code}", _("Sous-zone sans définition")))
    return found if code or unfolded else _folded(found, len(usual), _("Autres sous-zones (%(count)d)…"))


def _folded(found: list[Suggestion], usual: int, label: str) -> list[Suggestion]:
    """Keep the first `usual` rows, and one that brings the others."""
    if not usual or len(found) - usual < _FEWEST_FOLDED:
        return found
    return [*found[:usual], Suggestion(str(usual), "", label % {"count": len(found) - usual}, action="more")]


def codes(editing: Editing, list_name: str, query: str) -> list[Suggestion]:
    code_list = editing.definitions.code_lists.get(list_name)
    rows = ranked(query, ((row.code, row.label, row) for row in code_list.codes)) if code_list else []
    return [Suggestion(row.code, row.code, row.label) for row in rows[:MOST]]
