"""On a new sheet, the codes that the cataloguer has not chosen follow what is typed."""

from catalog.drafts.editing import Editing
from catalog.drafts.sheet import Sheet, SheetZone
from catalog.marc.findings import Mode
from catalog.marc.record import MarcRecord
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions, cached_on_definitions
from catalog.marc.validation.rules import KINDS
from catalog.marc.validation.rules.agreement import Agreement, Codes, Slot, code_at, with_codes


def follow(editing: Editing, before: Sheet, *, is_text: bool = False) -> None:
    """Run after each change. In text mode every character is the cataloguer's, so nothing is written for them."""
    if editing.draft.record is not None or editing.sheet == before or editing.sheet.format_code != before.format_code:
        return
    scope = editing.scope
    agreements = _agreements(scope.definitions, scope.document_type, scope.record_type, scope.mode)
    is_retyped = not is_text and Scope.of(before.guide, scope.definitions, scope.mode) != scope
    record, earlier_record = editing.sheet.marc, before.marc
    for zone in (editing.sheet.guide_zone, *editing.sheet.entered_zones):
        for rule in agreements.get(zone.tag, ()):
            earlier = before.zone(zone.key)
            if not is_retyped:
                _note_choices(editing, rule, zone, earlier)
            if not is_text and rule.is_readable(zone.marc):
                was = rule.called_for(earlier.marc, earlier_record) if earlier else {}
                _write(editing, rule, editing.zone(zone.key), record, was, is_retyped)


@cached_on_definitions
def _agreements(
    definitions: Definitions, document_type: str | None, record_type: str | None, mode: Mode
) -> dict[str, list[Agreement]]:
    scope, found = Scope(definitions, document_type, record_type, mode), dict[str, list[Agreement]]()
    for table in definitions.zones.values():
        for row in table.rules:
            if (kind := KINDS.get(row.kind)) and issubclass(kind, Agreement):
                found.setdefault(table.tag, []).append(kind(row, table, scope))
    return found


def _name(zone: SheetZone, slot: Slot) -> str:
    return f"{zone.key}/{slot}" if isinstance(slot, str) else f"{zone.key}/i{slot}"


def _note_choices(editing: Editing, rule: Agreement, zone: SheetZone, earlier: SheetZone | None) -> None:
    """A code is chosen once a change sets it, or brings it in a zone that was typed whole."""
    for slot in rule.slots:
        held = code_at(zone.marc, slot)
        if earlier:
            is_chosen = held != code_at(earlier.marc, slot)
        else:
            is_chosen = bool(zone.marc.subfields) or held != rule.default(slot)
        if is_chosen and _name(zone, slot) not in editing.sheet.chosen.split():
            editing.sheet = editing.sheet._replace(chosen=f"{editing.sheet.chosen} {_name(zone, slot)}".strip())


def _write(
    editing: Editing, rule: Agreement, zone: SheetZone, record: MarcRecord, was: Codes, is_retyped: bool
) -> None:
    marc = zone.marc
    called = rule.called_for(marc, record)
    if called == was and not is_retyped:
        return
    free = [slot for slot in rule.slots if _name(zone, slot) not in editing.sheet.chosen.split()]
    # A code that came with a copy or a template, and that still agrees, stays.
    came_with_it = rule.slot in free and code_at(marc, rule.slot) not in (was.get(rule.slot), rule.default(rule.slot))
    if came_with_it and not rule.disagrees(marc, record):
        return
    codes = {slot: rule.default(slot) for slot in free if code_at(marc, slot) == was.get(slot)}
    new = with_codes(marc, codes | {slot: called[slot] for slot in free if slot in called})
    editing.sheet = editing.sheet.with_zone(zone._replace(indicators=new.indicators, value=new.value))
