"""What the page sends, and what an operation answers."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from django.core.exceptions import BadRequest
from django.http import QueryDict

from catalog.drafts.editing import Place
from editor.worksheet.forms import box_field, zone_id


class SheetOperation(NamedTuple):
    """`number` rises within one tab. `name` is that of an input, and `was` the text that `value` replaces in it."""

    number: int
    action: str
    zone: int | None
    box: int | None
    name: str
    value: str
    fields: Mapping[str, str]  # of a dialog
    was: str | None
    starts_step: bool  # it is undone apart from the typing before it

    @classmethod
    def of(cls, sent: Any) -> Self:
        zone, box = (int(sent[key]) if sent.get(key) not in (None, "") else None for key in ("zone", "box"))
        action, name, value = (_text(sent.get(key, "")) for key in ("action", "name", "value"))
        fields, was = _texts(sent.get("fields", {})), _text(sent["was"]) if "was" in sent else None
        return cls(int(sent["number"]), action, zone, box, name, value, fields, was, bool(sent.get("startsStep")))


class Submission(NamedTuple):
    tab: str
    operations: list[SheetOperation]
    seen: dict[str, str]
    opened: set[str]
    as_text: bool

    @classmethod
    def of(cls, posted: QueryDict) -> Self:
        try:
            operations = [SheetOperation.of(sent) for sent in json.loads(posted.get("operations", "[]"))]
            seen = _texts(json.loads(posted.get("seen", "{}")))
        except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
            raise BadRequest("malformed operations") from None
        tab = "".join(filter(str.isalnum, posted.get("tab", "")))[:32]
        return cls(tab, operations, seen, set(posted.get("opened", "").split()), posted.get("view") == "text")


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value


def _texts(values: Any) -> dict[str, str]:
    return {name: _text(value) for name, value in values.items()}


@dataclass
class Outcome:
    focus: str = ""  # the id of an input or of a zone
    focused_zone: int | None = None
    refusals: list[str] = field(default_factory=list)
    dialog: str | None = None  # its HTML; empty to close it; None to leave it as it is
    redirect: str = ""

    def go_to(self, place: Place | None) -> None:
        if place:
            self.focused_zone = place.zone
            self.focus = zone_id(place.zone) + (f"-{box_field(place.box)}" if place.box else "")
