"""Kinds of rule that hold a code against another zone, or against the type of the record."""

from collections.abc import Iterator
from datetime import date

from catalog.marc import coded
from catalog.marc.findings import Correction, Finding
from catalog.marc.new_records import new_zone
from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import PositionRow, RuleRow, ZoneTable
from catalog.marc.validation.rules.agreement import (
    Agreement,
    Codes,
    code_at,
    for_types,
    listed,
    unreadable,
    with_codes,
)
from catalog.marc.validation.rules.kind import (
    OTHER_SUBFIELDS,
    OTHER_TAG,
    OWN_INDICATOR,
    OWN_POSITION,
    SUBFIELD,
    Occurrences,
    Parameter,
    Rule,
    register,
)


@register
class CodeTellsPresence(Agreement):
    """A code says whether the record has some zone or subfield. A code that is in neither list is not judged."""

    name = "code_tells_presence"
    label = _("Code qui dit si une autre zone est remplie")
    parameters = (
        OWN_INDICATOR.optional(),
        OWN_POSITION.optional(),
        OTHER_TAG,
        OTHER_SUBFIELDS,
        Parameter("present", _("Codes si elle est remplie (le premier est proposé)")),
        Parameter("absent", _("Codes sinon (# : un blanc)")),
    )
    code = "presenceDisagrees"
    wordings = {
        code: Wording(
            _("Code contraire à la présence d’une zone"),
            _("La valeur « %(choice)s » ne s’accorde pas avec la zone %(rule_zone)s, ou avec son absence."),
            _("Choisissez « %(wanted_choice)s », ou revoyez cette zone."),
            fix=_("Mettre %(wanted)s"),
        ),
    }

    def __init__(self, row: RuleRow, table: ZoneTable, scope: Scope) -> None:
        super().__init__(row, table, scope)
        self.present, self.absent = (listed(row.options.get(name, "")) for name in ("present", "absent"))
        self.judged = frozenset(self.present + self.absent if self.present and self.absent else ())

    @classmethod
    def sentences(cls, row: RuleRow) -> list[str]:
        if row.indicator:
            return [_("Le %(indicator)s vaut %(present)s avec %(other)s $%(other_subfields)s, sinon %(absent)s.")]
        return [_("La position %(position)s vaut %(present)s avec %(other)s $%(other_subfields)s, sinon %(absent)s.")]

    def called_for(self, zone: Zone, record: MarcRecord) -> Codes:
        return {self.slot: self._fitting(record)[0]} if code_at(zone, self.slot) in self.judged else {}

    def disagrees(self, zone: Zone, record: MarcRecord) -> bool:
        held = code_at(zone, self.slot)
        return held in self.judged and held not in self._fitting(record)

    def _fitting(self, record: MarcRecord) -> list[str]:
        return self.present if self.other_texts(record) else self.absent


@register
class CodeRepeatsSubfield(Agreement):
    """A position holds one of the codes of another zone, or a code that stands for several."""

    name = "code_repeats_subfield"
    label = _("Position qui reprend un code d’une autre zone")
    sentence = _("La position %(position)s reprend un code de %(other)s $%(other_subfields)s.")
    parameters = (
        OWN_POSITION,
        OTHER_TAG,
        OTHER_SUBFIELDS,
        Parameter("accepted", _("Codes toujours acceptés"), required=False),
        Parameter("several", _("Code proposé s’il y en a plusieurs (sinon : le premier)"), required=False),
    )
    code = "codeDisagrees"
    wordings = {
        code: Wording(
            _("Code contraire à une autre zone"),
            _("La position %(position)s (« %(value)s ») ne reprend aucun code de la zone %(rule_zone)s."),
            _("Mettez-y « %(wanted)s », ou corrigez cette zone."),
            fix=_("Mettre %(wanted)s"),
        ),
    }

    def __init__(self, row: RuleRow, table: ZoneTable, scope: Scope) -> None:
        super().__init__(row, table, scope)
        self.several = listed(row.options.get("several", ""))[:1]
        self.accepted = frozenset(listed(row.options.get("accepted", "")) + self.several)
        position = self.choice_row(self.slot)
        code_list = self.definitions.code_lists.get(position.code_list) if isinstance(position, PositionRow) else None
        self.known = code_list.by_code if code_list else None
        self.width = len(self.default(self.slot))

    def called_for(self, zone: Zone, record: MarcRecord) -> Codes:
        codes = self._codes(record)
        return {self.slot: (self.several if self.several and len(set(codes)) > 1 else codes)[0]} if codes else {}

    def disagrees(self, zone: Zone, record: MarcRecord) -> bool:
        codes = self._codes(record)
        return bool(codes) and (held := code_at(zone, self.slot)) not in codes and held not in self.accepted

    def _codes(self, record: MarcRecord) -> list[str]:
        """Old records run their codes together, as in `engfre`. One half typed, or not in the list, says nothing."""
        if not (texts := self.other_texts(record)):
            return texts
        width = self.width
        codes = (text[start : start + width] for text in texts for start in range(0, len(text), width))
        return [code for code in codes if len(code) == width and (self.known is None or code in self.known)]


_BY_TYPE = Parameter("codes", _("Codes de chaque type (IMP,MSM=txt SON=prm,spw)"))


@register
class CodeFitsType(Rule):
    """A code fits the record's type in one occurrence at least. The others may describe other parts of the document."""

    name = "code_fits_type"
    label = _("Code qui dépend du type de document")
    parameters = (SUBFIELD.optional(), OWN_POSITION.optional(), _BY_TYPE)
    wordings = {
        "typeDisagrees": Wording(
            _("Code contraire au type de document"),
            _("Aucune zone %(zone)s n’a de code propre à ce type de document : celle-ci a « %(value)s »."),
            _("Employez « %(wanted)s », ou changez le type de document."),
            fix=_("Employer %(wanted)s"),
        ),
    }

    def __init__(self, row: RuleRow, table: ZoneTable, scope: Scope) -> None:
        super().__init__(row, table, scope)
        self.codes = for_types(_BY_TYPE.value_in(row), scope)
        self.span = coded.span(row.position) if row.position else slice(None)
        self.applies = bool(self.codes)

    @classmethod
    def sentences(cls, row: RuleRow) -> list[str]:
        if row.subfield:
            return [_("Dans une occurrence au moins, $%(subfield)s suit le type de document : %(codes)s.")]
        return [_("Dans une occurrence au moins, la position %(position)s suit le type de document : %(codes)s.")]

    @classmethod
    def lacking(cls, row: RuleRow) -> list[Parameter]:
        place = [] if row.subfield or row.position else [SUBFIELD, OWN_POSITION]
        return super().lacking(row) + place + unreadable(row, _BY_TYPE)

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        row, first = self.row, None
        for index, zone in zones.items():
            for text in zone.values(row.subfield) if row.subfield else (zone.value or "",):
                if (held := text[self.span]) in self.codes:
                    return
                if first is None and held.strip():
                    first = index, held
        if first:
            index, held = first
            yield self.finding(
                "typeDisagrees",
                index,
                position=row.position or None,
                value=held,
                detail=self.codes[0],
                correction=self._correction(zones[index]),
            )

    def _correction(self, zone: Zone) -> Correction | None:
        row, wanted = self.row, self.codes[0]
        if row.subfield:
            return None if row.position else Correction(with_first(zone, row.subfield, wanted))
        new = with_codes(new_zone(self.table, self.scope, date.today()), {row.position: wanted})
        if code_at(new, row.position) != wanted:
            return None
        # The other positions mean something else under the other code, so a zone that fills any is kept.
        if (zone.value or "").strip() == code_at(zone, row.position):
            return Correction(new)
        return Correction(new, is_added=True) if self.table.repeatable is not False else None


def with_first(zone: Zone, code: str, text: str) -> Zone:
    """Put a text in the first subfield of this code, or else in a new one at the start."""
    subfields = zone.subfields
    place = next((place for place, (own, _text) in enumerate(subfields) if own == code), None)
    before, after = ((), subfields) if place is None else (subfields[:place], subfields[place + 1 :])
    return zone._replace(subfields=(*before, (code, text), *after))
