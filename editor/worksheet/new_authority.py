"""Creating an authority without leaving the record that needs it."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.drafts.editing import Editing, Refused
from catalog.drafts.offers import shown_rows
from catalog.drafts.sheet import Box
from catalog.marc import coded
from catalog.marc.findings import ERROR, Mode
from catalog.marc.folding import plain
from catalog.marc.headings import heading_text, headings_of, usual_heading_tag
from catalog.marc.names import split_name
from catalog.marc.new_records import new_record, new_zone
from catalog.marc.parallel import MAIN_SUBFIELD, declared_script, script_list
from catalog.marc.record import MarcRecord
from catalog.marc.scope import Scope
from catalog.marc.scripts import script_of
from catalog.marc.tables.rows import Role, SubfieldRow
from catalog.marc.validation import validate
from catalog.models import Record
from catalog.search import suggest_authorities
from catalog.wording.findings import describe
from editor.worksheet.forms import BoxField, laid_out, value_widget
from editor.worksheet.positions import PositionsWidget
from editor.worksheet.typed import restored


class HeadingForm(forms.Form):
    """The usual subfields of the heading of one type of authority. The rest is done later, in the editor."""

    use_required_attribute = False

    def __init__(
        self,
        editing: Editing,
        record_type: str,
        data: Mapping[str, str] | None,
        name: str = "",
        tag: str = "",
        copied: str = "",
    ) -> None:
        """`copied` are the subfields that the link takes, if only some: a Dewey number without its wording."""
        super().__init__(data, prefix="heading", auto_id="%s")
        own = editing.definitions
        definitions, self.kind_key = own if own.is_authority else own.authorities, f"{record_type} {tag}"
        self.kind = definitions.record_type(record_type) if definitions else None
        table = None
        if definitions and self.kind:
            self.start = new_record(definitions, None, record_type, timezone.localdate())
            self.scope = Scope.of(self.start.guide, definitions, Mode.CURRENT)
            table = definitions.zones.get(tag or usual_heading_tag(self.scope))
        if table is None:
            raise Refused(_("Les tables ne décrivent pas la vedette des autorités %(type)s.") % {"type": record_type})
        self.table = table
        typed, shown = split_name(name, table), shown_rows(table, self.scope)
        self.name_code = copied[0] if copied and MAIN_SUBFIELD not in copied else MAIN_SUBFIELD
        if self.name_code != MAIN_SUBFIELD:
            typed = {self.name_code: name}
        if data:
            typed = {code: "" for code in table.by_code if self.add_prefix(code) in data}
        for row in (row for row in table.subfields if row in shown or row.code in typed):
            box = Box(0, row.code, typed.get(row.code) or self._default_for(row, name))
            widget = value_widget(row, table, self.scope, is_open=True)
            self.fields[row.code] = BoxField(widget, row.label, box, is_needed=self.scope.requires(row))

    def _default_for(self, row: SubfieldRow, name: str) -> str:
        """The default of a subfield, which says the script of the name if it has a position for that."""
        definitions = self.scope.definitions
        layout = definitions.layout(row)
        position = coded.position_with_role(layout, Role.SCRIPT)
        if layout is None or position is None or (script := script_of(name)) is None:
            return row.default
        return coded.write(row.default, layout, position, script_list(position, definitions).get(script, ""))

    def declares_another_script(self) -> bool:
        heading = headings_of(self.authority(), self.scope.definitions)[0]
        declared = declared_script(heading, self.scope.definitions)
        return bool(declared) and script_of(heading.first(MAIN_SUBFIELD) or "") not in (None, declared)

    def namesakes(self) -> list[Record]:
        """The authorities that have this heading already, as their first or as a parallel one."""
        definitions, authority = self.scope.definitions, self.authority()
        text = heading_text(headings_of(authority, definitions)[0])
        found = suggest_authorities(text, family=authority.family, record_type=self.scope.record_type or "")
        return [
            each
            for each in found
            if any(
                (zone.tag, plain(heading_text(zone))) == (self.table.tag, plain(text))
                for zone in headings_of(each.marc, definitions)
            )
        ]

    def boxes(self) -> str:
        return laid_out(
            self, sorted(self.fields, key=lambda code: isinstance(self.fields[code].widget, PositionsWidget))
        )

    def authority(self) -> MarcRecord:
        subfields = tuple((code, restored(value, "")) for code, value in self.cleaned_data.items() if value)
        heading = new_zone(self.table, self.scope, timezone.localdate())._replace(subfields=subfields)
        zones = [zone for zone in self.start.zones if zone.value] + [heading]
        return self.start._replace(zones=tuple(sorted(zones, key=lambda zone: zone.tag)))

    def clean(self) -> dict[str, Any] | None:
        for code, field in self.fields.items():
            if isinstance(field.widget, PositionsWidget):
                field.widget.check_positions(self.data, self.add_prefix(code))
        definitions = self.scope.definitions
        findings = validate(self.authority(), definitions, Mode.CURRENT)
        messages = [describe(finding, definitions) for finding in findings if finding.severity == ERROR]
        for code in (self.name_code, MAIN_SUBFIELD):
            if not messages and code in self.fields and not (self.cleaned_data[code] or "").strip():
                messages = [_("Une autorité a besoin d’un nom. Remplissez $%(code)s.") % {"code": code}]
        if messages:
            raise forms.ValidationError(messages)
        return self.cleaned_data
