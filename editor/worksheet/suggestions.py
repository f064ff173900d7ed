"""What the type-ahead inputs list: zones, subfields and codes. `pickers` lists the targets of links."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing
from catalog.drafts.offers import subfield_obstacle, zone_obstacle
from catalog.drafts.sheet import SheetZone
from catalog.marc.scope import Refusal
from editor.worksheet.codes import ranked

MOST = 60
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


def zones(editing: Editing, query: str) -> list[Suggestion]:
    """Of a whole line, such as `753 15 $a …`, the tag is what counts here."""
    scope, line = editing.scope, query.strip()
    tag = line[:3] if _TAG.match(line) else ""
    tables = ranked(tag or line, ((table.tag, table.label, table) for table in editing.definitions.entry_zones))
    found = []
    for table in tables if not line else tables[:MOST]:
        value, obstacle = line if tag else table.tag, zone_obstacle(table, editing.sheet, scope)
        found.append(Suggestion(value, table.tag, table.label, obstacle=obstacle))
        if line and scope.withheld(table) == Refusal.LOADED_ONLY:
            label = _("Passer en conversion rétrospective et ajouter %(tag)s") % {"tag": table.tag}
            found.append(Suggestion(value, "", label, action="add-zone-retrospective"))
    if tag and tag not in editing.definitions.zones:
        found.append(Suggestion(line, tag, _("Zone sans définition"), _("Gardée telle quelle, sans contrôle.")))
    return found


def subfields(editing: Editing, zone: SheetZone, query: str) -> list[Suggestion]:
    table, scope, code = editing.table(zone), editing.scope, query.strip().removeprefix("$")
    rows = ranked(code, ((row.code, row.label, row) for row in table.subfields)) if table else []
    found = [
        Suggestion(row.code, f"${row.code}", row.label, obstacle=subfield_obstacle(row, zone, table, scope))
        for row in rows
        if table
    ]
    if _CODE.fullmatch(code) and not (table and code in table.by_code):
        found.insert(0, Suggestion(code, f"${code}", _("Sous-zone sans définition")))
    return found


def codes(editing: Editing, list_name: str, query: str) -> list[Suggestion]:
    code_list = editing.definitions.code_lists.get(list_name)
    rows = ranked(query, ((row.code, row.label, row) for row in code_list.codes)) if code_list else []
    return [Suggestion(row.code, row.code, row.label) for row in rows[:MOST]]
