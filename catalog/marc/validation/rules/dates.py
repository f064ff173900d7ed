"""The kind of rule that holds coded dates against the date as it is transcribed."""

import re

from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import RuleRow, ZoneTable
from catalog.marc.validation.rules.agreement import Agreement, Codes, Slot, code_at, for_types, unreadable
from catalog.marc.validation.rules.kind import OTHER_SUBFIELDS, OTHER_TAG, OWN_POSITION, Holds, Parameter, register

# 1999, 199., 19??, [19--]. A year of the Hebrew era is none, and nor is a 199 that is still being typed.
_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)(?:[0-9]{2}(?![0-9])|[0-9][.?-](?![0-9])|[.?-]{2})")
_DASH = re.compile(r"[\]? ]*[-–]")
_NOT_DIGIT = re.compile("[^0-9]")
# A year of the Hegira, given beside ours, is less by more than this.
_ERA_GAP = 500

_SECOND = Parameter("second", _("Position de la seconde date"), Holds.POSITION, required=False)
_KIND = Parameter("kind_position", _("Position du type de date"), Holds.POSITION, required=False)
_SINGLE = Parameter("single", _("Type pour « 1999 » (PER,COL=c *=s)"), required=False)
_OPEN = Parameter("open", _("Type pour « 1999- »"), required=False)
_CLOSED = Parameter("closed", _("Type pour « 1999-2003 »"), required=False)
_UNKNOWN = Parameter("unknown", _("Signe d’un chiffre inconnu"), required=False)
_NUMBERING = Parameter("numbering_tag", _("Zone de numérotation, dont une année convient aussi"), required=False)


@register
class YearFollowsDate(Agreement):
    """Only the first date is judged, and any year of the other zone will do for it. The other codes only follow."""

    name = "year_follows_date"
    label = _("Année codée qui reprend la date d’une autre zone")
    sentence = _("La position %(position)s reprend une année de %(other)s $%(other_subfields)s.")
    parameters = (
        OWN_POSITION,
        OTHER_TAG,
        OTHER_SUBFIELDS,
        _UNKNOWN,
        _SECOND,
        _KIND,
        _SINGLE,
        _OPEN,
        _CLOSED,
        _NUMBERING,
    )
    code = "yearDisagrees"
    wordings = {
        code: Wording(
            _("Année contraire à la date transcrite"),
            _("La position %(position)s (« %(value)s ») ne reprend aucune année de la zone %(rule_zone)s."),
            _("Mettez-y « %(wanted)s », ou corrigez cette zone."),
            fix=_("Mettre %(wanted)s"),
        ),
    }

    def __init__(self, row: RuleRow, table: ZoneTable, scope: Scope) -> None:
        super().__init__(row, table, scope)
        self.second, self.kind = _SECOND.value_in(row), _KIND.value_in(row)
        self.slots += filter(None, (self.second, self.kind))
        self.unknown = _UNKNOWN.value_in(row)[:1] or "."

    @classmethod
    def lacking(cls, row: RuleRow) -> list[Parameter]:
        return super().lacking(row) + unreadable(row, _SINGLE, _OPEN, _CLOSED)

    def called_for(self, zone: Zone, record: MarcRecord) -> Codes:
        for text in self.other_texts(record):
            if years := _years(text):
                break
        else:
            return {}
        first, codes = years[0], dict[Slot, str]()
        # In `?-2003` the first date is not known.
        if "-" in text[: first.start()] and len(years) == 1 and not re.search("[0-9]", text[: first.start()]):
            return {}
        form = _SINGLE if not _DASH.match(text, first.end()) else _CLOSED if len(years) > 1 else _OPEN
        codes[self.slot] = self._coded(first[0])
        if self.second and form is _CLOSED:
            codes[self.second] = self._coded(years[-1][0])
        if self.kind and (kinds := for_types(form.value_in(self.row), self.scope)):
            codes[self.kind] = kinds[0]
        return codes

    def disagrees(self, zone: Zone, record: MarcRecord) -> bool:
        held, texts = code_at(zone, self.slot), self.other_texts(record)
        numbering = [value for each in record.tagged(_NUMBERING.value_in(self.row)) for _code, value in each.subfields]
        for text in (*texts, *numbering):
            if held in text and held.strip():
                return False
        if not self.called_for(zone, record):
            return False
        if not "0" <= held[:1] <= "9":
            return True
        years = [year[0] for text in texts for year in _years(text)]
        # With two dates, as for an uncertain one, a year between them agrees too.
        last = code_at(zone, self.second) if self.second else ""
        last = last if "0" <= last[:1] <= "9" and last != self.default(self.second) else held
        return not any(_earliest(held) <= _latest(year) and _earliest(year) <= _latest(last) for year in years)

    def _coded(self, year: str) -> str:
        return _NOT_DIGIT.sub(lambda _match: self.unknown, year)


def _years(text: str) -> list[re.Match[str]]:
    years = list(_YEAR.finditer(text))
    latest = max((_earliest(year[0]) for year in years), default=0)
    return [year for year in years if latest - _earliest(year[0]) < _ERA_GAP]


def _earliest(year: str) -> int:
    return int(_NOT_DIGIT.sub("0", year))


def _latest(year: str) -> int:
    return int(_NOT_DIGIT.sub("9", year))
