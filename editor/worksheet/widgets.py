"""The inputs of a worksheet. They are built without templates: a record has hundreds of them."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import CodeListTable
from catalog.marc.tables.rows import ChoiceRow
from editor.worksheet.typed import shown, shown_coded

Attrs = Mapping[str, Any]

NO_ASSISTANCE = {"autocomplete": "off", "autocapitalize": "off", "spellcheck": "false"}


def attributes(attrs: Attrs) -> SafeString:
    """Write HTML attributes, faster than a template does. True stands alone; False and None are left out."""
    written = [
        f" {name}" if value is True else f' {name}="{escape(str(value))}"'
        for name, value in attrs.items()
        if value is not None and value is not False
    ]
    return SafeString("".join(written))


def element(tag: str, attrs: Attrs, content: str | None = None) -> SafeString:
    """Write an element around `content`, which is HTML already."""
    written = attributes(attrs)
    return SafeString(f"<{tag}{written}>" if content is None else f"<{tag}{written}>{content}</{tag}>")


def combobox(kind: str) -> dict[str, str]:
    """Attributes of an input that lists suggestions of this kind."""
    aria = {"aria-autocomplete": "list", "aria-expanded": "false", "aria-controls": "suggestions"}
    return {"type": "text", "role": "combobox", "data-suggest": kind, **aria, **NO_ASSISTANCE}


def labelled_choices(row: ChoiceRow, scope: Scope, current: str) -> list[tuple[str, str]]:
    """The values on offer, and the current one even if it is not."""
    choices = [(each.value, f"{shown_coded(each.value)} {each.label}") for each in scope.offered_values(row)]
    if current not in dict(choices):
        listed = row.by_value.get(current)
        if listed is None:
            label = _("hors liste") if current.strip(" .") else "—"
        elif scope.refusal(listed) or scope.refusal(row):
            label = _("%(label)s (non permis)") % {"label": listed.label}
        else:
            label = listed.label
        choices.append((current, f"{shown_coded(current)} {label}"))
    return choices


def select(attrs: Attrs, choices: Iterable[tuple[str, str]], current: str) -> SafeString:
    options = "".join(
        f'<option value="{escape(shown(value))}"{" selected" if value == current else ""}>{escape(label)}</option>'
        for value, label in choices
    )
    return element("select", attrs, options)


class Control(forms.Widget):
    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        return self.html({"name": name, **self.attrs, **(attrs or {})}, value or "")

    def html(self, attrs: Attrs, value: str) -> SafeString:
        raise NotImplementedError


class TextBox(Control):
    """One line of text that wraps, in its own writing direction."""

    def html(self, attrs: Attrs, value: str) -> SafeString:
        return element("textarea", {**attrs, "rows": 1, "dir": "auto", "spellcheck": "false"}, escape(shown(value)))


class CodedInput(Control):
    """Characters that count by their place."""

    def html(self, attrs: Attrs, value: str) -> SafeString:
        return element(
            "input", {"class": "fixed", **attrs, "type": "text", "value": shown_coded(value), **NO_ASSISTANCE}
        )


class ChoiceInput(Control):
    def __init__(self, choices: list[tuple[str, str]]) -> None:
        super().__init__()
        self.choices = choices

    def html(self, attrs: Attrs, value: str) -> SafeString:
        return select(attrs, self.choices, value)


class CodeInput(Control):
    """A code, searched for in its list by code or by label."""

    def __init__(self, code_list: CodeListTable, width: int | None) -> None:
        super().__init__()
        self.code_list, self.width = code_list, width

    def html(self, attrs: Attrs, value: str) -> SafeString:
        own = {**combobox("codes"), "class": "code-input", "data-list": self.code_list.name, "value": shown(value)}
        field = element("input", {"placeholder": _("chercher…"), **attrs, **own})
        listed = self.code_list.by_code.get(value)
        return format_html('{} <span class="reading">{}</span>', field, listed.label if listed else "")


class AuthorityPicker(Control):
    """What is typed here is only a search: the number changes when an authority or a record is picked."""

    def __init__(self, prompt: str) -> None:
        super().__init__()
        self.prompt = prompt

    def html(self, attrs: Attrs, value: str) -> SafeString:
        own = {"class": "picker", "data-pick": "link", "placeholder": self.prompt, "dir": "auto", "name": None}
        return element("input", {**attrs, **combobox("authorities"), **own})
