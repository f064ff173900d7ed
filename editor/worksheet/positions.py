"""The position builder: one widget for `$w`, the Guide, 008 and any other value whose table lists positions."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.template.loader import get_template
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from catalog.marc import coded
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import CodedRow, PositionRow, Role, Status
from editor.worksheet.codes import code_for
from editor.worksheet.typed import restored_coded, shown, shown_coded
from editor.worksheet.widgets import NO_ASSISTANCE, Attrs, CodeInput, Control, element, labelled_choices, select

PROTECTED_ROLES = (Role.COMPUTED, Role.RECORD_STATUS, Role.LAST_CHANGE)
# A longer value shows its cells only while its positions are open.
_CELLS_ALWAYS_SHOWN = 12


class PositionInput(NamedTuple):
    id: str
    name: str
    label: str
    is_required: bool
    lock: str
    control: SafeString


class PositionsWidget(Control):
    """The raw value, its cells, its reading in words and, when `is_open`, an input for each position.

    It needs no script in a plain form: a position that was changed is written over the raw value.
    `opens_reserved` unlocks the positions that are kept for authority headings.
    """

    def __init__(self, layout: CodedRow, scope: Scope, *, opens_reserved: bool = False, is_open: bool = True) -> None:
        super().__init__()
        self.layout, self.scope, self.opens_reserved, self.is_open = layout, scope, opens_reserved, is_open
        self.positions = scope.positions(layout)
        self.flagged: set[str] = set()

    def html(self, attrs: Attrs, value: str) -> SafeString:
        name, length = attrs["name"], max(self.layout.length or 0, len(value))
        is_protected = any(position.role in PROTECTED_ROLES for position in self.positions)
        raw = {
            **attrs,
            **NO_ASSISTANCE,
            "type": "text",
            "class": "fixed raw",
            "value": shown_coded(value),
            "size": length + 1,
            "data-on-change": is_protected,  # half typed, it would have its protected positions out of place
        }
        context = {
            "id": attrs.get("id", name),
            "name": name,
            "raw": element("input", raw),
            "was": shown_coded(value),
            "cells": self._cells(value) if self.is_open or length <= _CELLS_ALWAYS_SHOWN else "",
            "is_short": length <= _CELLS_ALWAYS_SHOWN,
            "reading": self.reading(value),
            "is_open": self.is_open,
            "is_locked": attrs.get("readonly"),
            "inputs": [self._input(position, value, attrs) for position in self.positions if self.is_open],
        }
        return SafeString(get_template("worksheet/positions.html").render(context))

    def reading(self, value: str) -> str:
        return " · ".join(filter(None, (self._words(position, value) for position in self.positions)))

    def _words(self, position: PositionRow, value: str) -> str:
        held = coded.read(value, position)
        if position.role == Role.COMPUTED or coded.is_unset(held, self.layout):
            return ""
        return coded.in_words(held, position, self.scope.definitions) or shown(held.strip())

    def _cells(self, value: str) -> SafeString:
        owners = {index: each for each in self.positions for index in range(each.start, each.end + 1)}
        characters = shown_coded(value).ljust(self.layout.length or 0, "\N{NO-BREAK SPACE}")
        cells = []
        for index, character in enumerate(characters[: 2 * (self.layout.length or len(characters))]):
            position = owners.get(index)
            classes = ["cell"]
            if position is None or self._lock(position):
                classes.append("locked")
            if position and index > position.start:
                classes.append("joined")
            if position and position.name in self.flagged:
                classes.append("flagged")
            attrs = {"class": " ".join(classes), "data-character": character}
            if position:
                attrs |= {"data-position": position.name, "title": f"{position.name} {position.label}"}
            cells.append(element("span", attrs, ""))
        return SafeString("".join(cells))

    def _lock(self, position: PositionRow) -> str:
        """Say why this position cannot be changed here. The answer is empty if it can."""
        if position.role in PROTECTED_ROLES:
            return _("Tenue à jour par le logiciel")
        if position.transferred_only and not self.opens_reserved:
            return _("Réservée aux zones transférées d’une autorité")
        if self.scope.status(position) == Status.FORBIDDEN:
            return _("Interdite pour ce type de document")
        return "" if self.scope.offers(position) else _("Non proposée en catalogage courant")

    def _held(self, position: PositionRow, value: str) -> str:
        return coded.read(value, position).ljust(position.width, self.layout.filler)

    def _is_chosen_from_list(self, position: PositionRow) -> bool:
        """A wide position whose values are single characters takes several of them, so it is typed."""
        return any(len(row.value) > 1 or position.width == 1 for row in position.values)

    def _typed_form(self, position: PositionRow, value: str) -> str:
        held = self._held(position, value)
        if self._is_chosen_from_list(position):
            return held if held in position.by_value or held.rstrip() not in position.by_value else held.rstrip()
        return "" if coded.is_unset(held, self.layout) else held.rstrip()

    def _input(self, position: PositionRow, value: str, outer: Attrs) -> PositionInput:
        lock, held = self._lock(position), self._typed_form(position, value)
        attrs: Attrs = {
            "name": f"{outer['name']}-p{position.name}",
            "id": f"{outer.get('id', outer['name'])}-p{position.name}",
            "disabled": bool(lock or outer.get("readonly")),
            "tabindex": -1 if position.role == Role.CREATION_DATE else None,
            "aria-invalid": "true" if position.name in self.flagged else None,
        }
        code_list = self.scope.definitions.code_lists.get(position.code_list)
        if self._is_chosen_from_list(position):
            control = select(attrs, self._choices(position, held), held)
        elif code_list:
            control = CodeInput(code_list, position.width).html(attrs, held)
        else:
            hint = ", ".join(f"{shown_coded(row.value)} {row.label}" for row in self.scope.offered_values(position))
            own = {"class": "fixed", "value": shown(held), "maxlength": position.width, "title": hint or None}
            control = element("input", {**attrs, **own, "type": "text", "size": position.width + 1, **NO_ASSISTANCE})
        label = position.label.partition(" (")[0] if position.transferred_only else position.label
        return PositionInput(attrs["id"], position.name, label, self.scope.requires(position), lock, control)

    def _choices(self, position: PositionRow, held: str) -> list[tuple[str, str]]:
        choices, none = labelled_choices(position, self.scope, held), self.layout.filler * position.width
        can_be_emptied = not self.scope.requires(position) and none[0] not in position.by_value
        is_listed = any(coded.is_unset(value, self.layout) for value, _label in choices)
        return [(none, f"{shown_coded(none)} —"), *choices] if can_be_emptied and not is_listed else choices

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> str:
        """Read the value from its inputs. A text that fits no position changes nothing; `check_positions` says so."""
        return self._read(data, name)[0]

    def check_positions(self, data: Mapping[str, Any], name: str) -> None:
        if problems := self._read(data, name)[1]:
            raise ValidationError(problems)

    def _read(self, data: Mapping[str, Any], name: str) -> tuple[str, list[str]]:
        written_before = data.get(f"{name}-was", "")
        was = restored_coded(written_before, "")
        value, problems = restored_coded(data.get(name, written_before), ""), []
        for position in self.positions:
            typed = data.get(f"{name}-p{position.name}")
            if typed is not None and typed != shown(self._typed_form(position, was)):
                try:
                    value = self.with_position(value, position.name, typed)
                except ValidationError as error:
                    problems += error.messages
        return value, problems

    def with_position(self, value: str, position_name: str, typed: str) -> str:
        position = next((each for each in self.positions if each.name == position_name), None)
        if position is None or self._lock(position):
            reason = self._lock(position) if position else _("Interdite pour ce type de document")
            message = _("La position %(position)s ne se modifie pas ici. %(reason)s.")
            raise ValidationError(message % {"position": position_name, "reason": reason})
        code_list = self.scope.definitions.code_lists.get(position.code_list)
        text = code_for(typed, code_list, position.width) if code_list else typed
        if len(text) > position.width or (
            code_list and 0 < len(text) < position.width and text not in code_list.by_code
        ):
            message = _("« %(text)s » ne convient pas en position %(position)s. Choisissez une valeur dans la liste.")
            raise ValidationError(message % {"text": typed, "position": position.name})
        return coded.write(value, self.layout, position, restored_coded(text, coded.read(value, position)))

    def with_raw(self, value: str, typed: str) -> str:
        text = restored_coded(typed, value)
        if len(value) == self.layout.length:
            for position in self.positions:
                if position.role in PROTECTED_ROLES and coded.read(text, position) != coded.read(value, position):
                    message = _("« %(text)s » n’est pas repris : la position %(position)s est tenue par le logiciel.")
                    raise ValidationError(message % {"text": typed, "position": position.name})
        return text
