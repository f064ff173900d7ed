"""The form of one zone, generated from its table."""

from collections.abc import Collection, Iterable
from typing import Any, cast

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Layout
from django import forms
from django.core.exceptions import ValidationError
from django.template import Context
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from catalog.drafts.boxes import typed_marks
from catalog.drafts.link_boxes import NEW_SUBDIVISION, boxed_parts, end_of_subject, picker_boxes
from catalog.drafts.offers import is_linked
from catalog.drafts.sheet import Box, SheetZone
from catalog.marc.punctuation import readable
from catalog.marc.scope import Refusal, Scope
from catalog.marc.tables.rows import CodedRow, IndicatorRow, SubfieldRow, ZoneTable
from catalog.wording.findings import indicator_name
from editor.templatetags.marc import visible
from editor.worksheet.codes import code_for
from editor.worksheet.fragments import fragment
from editor.worksheet.positions import PositionsWidget
from editor.worksheet.typed import restored, restored_coded
from editor.worksheet.widgets import (
    AuthorityPicker,
    ChoiceInput,
    CodedInput,
    CodeInput,
    TextBox,
    attributes,
    element,
    labelled_choices,
)

VALUE = "value"


def zone_id(key: int) -> str:
    return f"z{key}"


def box_field(key: int) -> str:
    return f"b{key}"


def indicator_field(number: int) -> str:
    return f"i{number}"


class BoundInput(forms.BoundField):
    def as_widget(self, *arguments: Any, **options: Any) -> SafeString:
        """A zone's form is not bound, so all that Django would work out for each of hundreds of inputs is known."""
        if self.form.is_bound or self.form.initial:
            return super().as_widget(*arguments, **options)
        return self.field.widget.render(self.html_name, self.field.initial, {"id": self.html_name})


class SheetField(forms.Field):
    """Takes text exactly as typed: what is wrong with it is for the validator to say, not a reason to lose it."""

    bound_field_class: type[BoundInput] = BoundInput

    def __init__(self, widget: forms.Widget, label: str, value: str, *, is_locked: bool = False) -> None:
        super().__init__(required=False, label=label, initial=value)
        self.widget, self.is_locked = widget, is_locked
        self.remarks: list[Any] = []
        widget.attrs["readonly"] = is_locked

    def typed(self, text: str, position: str = "") -> str:
        """The value to store when this is typed in the field, or in one of its positions."""
        widget = self.widget
        if self.is_locked or isinstance(widget, AuthorityPicker):
            raise ValidationError(_("« %(text)s » n’est pas repris : ce champ ne se modifie pas ici.") % {"text": text})
        if isinstance(widget, PositionsWidget):
            return (
                widget.with_position(self.initial, position, text) if position else widget.with_raw(self.initial, text)
            )
        if isinstance(widget, CodeInput):
            return code_for(restored(text, self.initial), widget.code_list, widget.width)
        return (restored_coded if isinstance(widget, CodedInput) else restored)(text, self.initial)


class BoundBox(BoundInput):
    field: "BoxField"

    def row_attributes(self) -> SafeString:
        box = self.field
        kind = "box locked" if box.is_locked else "box"
        return attributes(
            {"class": kind, "id": f"{self.html_name}-row", "data-box": box.key, "data-code": visible(box.code)}
        )

    def caption(self) -> SafeString:
        box = self.field
        words = fragment(
            "worksheet/box_caption.html", get_language(), code=box.code, name=box.name, is_needed=box.is_needed
        )
        return element("label", {"for": self.html_name, "title": box.label}, words)


class BoxField(SheetField):
    bound_field_class = BoundBox

    def __init__(self, widget: forms.Widget, label: str, box: Box, *, is_needed: bool, is_locked: bool = False) -> None:
        super().__init__(widget, label, box.value, is_locked=is_locked)
        self.code, self.key, self.is_needed = box.code, str(box.key), is_needed
        # The cells of a coded subfield show its length, which its label often gives in brackets.
        self.name = label.partition(" (")[0] if isinstance(widget, PositionsWidget) else label
        self.is_picker = isinstance(widget, AuthorityPicker)
        self.has_tools = not is_locked and box.key != NEW_SUBDIVISION
        self.proposal = ""
        self.link: object = None
        self.typed_marks = (
            "" if is_locked or not box.key else " ".join(f"${code}" for code in dict.fromkeys(typed_marks(box.value)))
        )
        widget.attrs |= {"aria-required": "true" if is_needed else None, "tabindex": -1 if is_locked else None}


def value_widget(row: CodedRow | None, table: ZoneTable | None, scope: Scope, *, is_open: bool) -> forms.Widget:
    """Choose the widget of a subfield or a control zone. `scope` is the one inside the zone."""
    if table and (layout := scope.definitions.layout(row)):
        return PositionsWidget(layout, scope, opens_reserved=scope.opens_reserved_positions(table), is_open=is_open)
    if isinstance(row, SubfieldRow) and row.code_list in scope.definitions.code_lists:
        return CodeInput(scope.definitions.code_lists[row.code_list], row.length)
    return TextBox()


class Boxes(Layout):
    def render(self, form: forms.Form, context: Context, **_options: Any) -> SafeString:
        """One pass of one template takes much less time than a template for each field."""
        context["boxes"] = [(form[name], form.fields[name]) for name in self.fields]
        return render_to_string("worksheet/boxes.html", cast(dict[str, Any], context.flatten()))


def laid_out(form: forms.Form, names: Iterable[str], context: dict[str, Any] | None = None) -> SafeString:
    helper = FormHelper()
    helper.layout = Boxes(*names)
    return helper.render_layout(form, Context(context))


class ZoneForm(forms.Form):
    """Fields: `i1` and `i2`, then `b<key>` for each box; or `value` alone. `opened` names the builders left open."""

    use_required_attribute = False

    def __init__(
        self, zone: SheetZone, scope: Scope, opened: Collection[str] = (), copied: Collection[int] = ()
    ) -> None:
        super().__init__(prefix=zone_id(zone.key), auto_id="%s")
        self.zone, self.opened = zone, opened
        self.table = scope.definitions.zones.get(zone.tag)
        self.scope = scope.inside(self.table) if self.table else scope
        self.is_system = self.table is not None and self.table.system
        self.copied, self.pickers = copied, {box.key for box in picker_boxes(zone, self.table, scope)}
        self.parts = {each.number_box.key: each.part for each in boxed_parts(zone, self.table)}
        self.shown_boxes = list(zone.boxes)
        if self.table and (end := end_of_subject(zone, self.table)) is not None:
            self.shown_boxes.insert(end, Box(NEW_SUBDIVISION, self.table.link_subfield))
        if zone.value is None:
            self.fields = {indicator_field(number): self._indicator_field(number) for number in (1, 2)}
            self.fields |= {box_field(box.key): self._box_field(box) for box in self.shown_boxes}
        else:
            self.fields = {VALUE: self._control_field(zone.value)}

    def boxes(self, context: dict[str, Any]) -> SafeString:
        """List the fields shown as rows. The indicators are not among them: they stand in the zone's heading."""
        return laid_out(self, (box_field(box.key) for box in self.shown_boxes), context)

    def sheet_field(self, name: str) -> SheetField | None:
        field = self.fields.get(name)
        return field if isinstance(field, SheetField) else None

    def _is_open(self, name: str) -> bool:
        return self.add_prefix(name) in self.opened

    def _control_field(self, value: str) -> SheetField:
        widget = value_widget(self.table, self.table, self.scope, is_open=self._is_open(VALUE))
        label = self.table.label if self.table else _("Valeur")
        return SheetField(
            CodedInput() if isinstance(widget, TextBox) else widget, label, value, is_locked=self.is_system
        )

    def _indicator_field(self, number: int) -> SheetField:
        table, value = self.table, self.zone.indicators.ljust(2)[number - 1]
        row = table.indicator(number) if table else None
        is_transferred = table is not None and table.transferred_indicator == number and is_linked(self.zone, table)
        if row and not (is_transferred or self.is_system) and self._is_a_choice(row, value):
            return SheetField(
                ChoiceInput(labelled_choices(row, self.scope, value)), row.label or indicator_name(number), value
            )
        is_settled = row is not None and value in row.by_value and not row.partial and not self._is_a_choice(row, value)
        is_locked = is_transferred or is_settled or self.is_system
        is_usual = is_locked or (row is not None and bool(row.values))
        widget = CodedInput({"class": "fixed indicator", "maxlength": 1, "tabindex": -1 if is_usual else None})
        listed = row.by_value.get(value) if row else None
        words = [indicator_name(number), row.label if row else "", listed.label if listed else ""]
        widget.attrs["aria-label"] = widget.attrs["title"] = " · ".join(filter(None, words))
        return SheetField(widget, "", value, is_locked=is_locked)

    def _is_a_choice(self, row: IndicatorRow, value: str) -> bool:
        """Tell whether an indicator needs a list. It does not if the only value ever offered is the one it has."""
        current = [
            each for each in row.values if not each.obsolete and self.scope.withheld(each) != Refusal.LOADED_ONLY
        ]
        return bool(current) and (len(current) > 1 or value != current[0].value or not self.scope.offers(current[0]))

    def _box_field(self, box: Box) -> BoxField:
        widget: forms.Widget
        table = self.table
        row = table.by_code.get(box.code) if table else None
        if box.key == NEW_SUBDIVISION:
            picker = AuthorityPicker(_("Ajouter une subdivision de sujet, de lieu ou de temps"))
            return BoxField(picker, _("Subdivision"), box, is_needed=False)
        if table and box.key in self.pickers:
            widget, label = self._picker(box, table)
        else:
            widget = value_widget(row, table, self.scope, is_open=self._is_open(box_field(box.key)))
            label = row.label if row else _("Sous-zone sans définition") if table else ""
        is_locked = self.is_system or box.key in self.copied
        is_needed = box.code in self.zone.demanded or (row is not None and self.scope.requires(row))
        shown = box._replace(value=readable(box.value)) if is_locked else box
        return BoxField(widget, label, shown, is_needed=is_needed, is_locked=is_locked)

    def _picker(self, box: Box, table: ZoneTable) -> tuple[AuthorityPicker, str]:
        if not table.names_authority:
            prompt = _("Changer de notice…") if box.value else _("Chercher une notice : titre, ISSN, ISBN ou numéro")
            return AuthorityPicker(prompt), _("Notice liée")
        prompt = _("Changer d’autorité…") if box.value else _("Chercher une autorité : nom, variante ou numéro")
        is_subdivision = box.key in self.parts and self.parts[box.key].is_subdivision
        return AuthorityPicker(prompt), _("Subdivision") if is_subdivision else _("Autorité liée")
