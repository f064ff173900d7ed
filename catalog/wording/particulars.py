"""What a message may quote of a finding, of its zone and of its rule."""

from collections.abc import Iterable

from django.utils.translation import gettext, ngettext

from catalog.marc.findings import Finding
from catalog.marc.record import GUIDE_TAG
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import ChoiceRow, CodedRow, ZoneTable


def tag_name(tag: str | None) -> str:
    return gettext("Guide") if tag == GUIDE_TAG else tag or ""


def indicator_name(number: int) -> str:
    return gettext("1er indicateur") if number == 1 else gettext("2e indicateur")


def visible(value: str) -> str:
    """Blanks as the manuals write them."""
    return value.replace(" ", "#")


def one_of(values: Iterable[str]) -> str:
    return gettext(" ou ").join(map(visible, values))


def _labelled(code: str, label: str) -> str:
    """A label's own closing remark in brackets is left out, so that brackets do not nest."""
    return f"{code} ({label.partition(' (')[0]})" if label else code


class Particulars:
    """The placeholders of the messages, each worked out only when a message names it."""

    def __init__(self, finding: Finding, table: ZoneTable | None, definitions: Definitions) -> None:
        self._finding, self._table, self._definitions = finding, table, definitions

    def __getitem__(self, name: str) -> object:
        return getattr(self, name)()

    def code(self) -> str | None:
        return self._finding.subfield

    def detail(self) -> str:
        return self._finding.detail

    def text(self) -> str:
        return self._finding.value

    def value(self) -> str:
        return visible(self._finding.value)

    def length(self) -> int:
        return len(self._finding.value)

    def wanted_length(self) -> str:
        count = self._finding.wanted_length
        return ngettext("%(count)s caractère", "%(count)s caractères", count) % {"count": count}

    def filler(self) -> str:
        layout = self._definitions.layout(self._holder())
        return visible(layout.filler if layout else " ")

    def content(self) -> str:
        if self._finding.value.isspace():
            return gettext("le blanc")
        return gettext("le code « %(choice)s »") % {"choice": self.choice()}

    def position(self) -> str | None:
        return self._finding.position

    def zone(self) -> str:
        return self._zone_name(self._finding.tag or "")

    def other_zone(self) -> str:
        return self._zone_name(self._finding.detail)

    def record_types(self) -> str:
        return ", ".join(self._table.record_types) if self._table else ""

    def subfield(self) -> str:
        row = self._holder()
        return _labelled(f"${self.code()}", row.label if row else "")

    def needed_indicator(self) -> str:
        rule = self._finding.rule
        return indicator_name(rule.indicator or 1) if rule else ""

    def new_indicator(self) -> str:
        correction = self._finding.correction
        return visible(correction.zone.indicators[self._finding.indicator_at_fault - 1]) if correction else ""

    def needed_values(self) -> str:
        return one_of(self._finding.rule.values) if self._finding.rule else ""

    def list(self) -> str:
        code_list = self._definitions.code_lists.get(self._finding.detail)
        return code_list.label if code_list else self._finding.detail

    def choice(self) -> str:
        listed = next(filter(None, (row.by_value.get(self._finding.value) for row in self._choice_rows())), None)
        return f"{self.value()} – {listed.label}" if listed and listed.label else self.value()

    def wanted(self) -> str:
        return visible(self._finding.detail)

    def wanted_choice(self) -> str:
        return Particulars(self._finding._replace(value=self._finding.detail), self._table, self._definitions).choice()

    def rule_zone(self) -> str:
        return self._finding.rule.other_tag if self._finding.rule else ""

    def _zone_name(self, tag: str) -> str:
        table = self._definitions.zones.get(tag)
        return _labelled(tag, table.label if table else "")

    def _holder(self) -> CodedRow | None:
        code = self._finding.subfield
        return self._table.by_code.get(code) if self._table and code else self._table

    def _choice_rows(self) -> tuple[ChoiceRow, ...]:
        if self._table and self._finding.indicator:
            return tuple(row for row in self._table.indicators if row.number == self._finding.indicator)
        layout = self._definitions.layout(self._holder())
        return tuple(row for row in layout.positions if row.name == self._finding.position) if layout else ()
