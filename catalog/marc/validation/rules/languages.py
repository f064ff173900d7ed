"""Kinds of rule on the language that a coded subfield, such as `$w`, declares."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from catalog.marc import coded
from catalog.marc.findings import Correction, Finding
from catalog.marc.parallel import LATIN, script_list
from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import Role, RuleKind, RuleRow, ZoneTable
from catalog.marc.validation.rules.agreement import by_key, unreadable
from catalog.marc.validation.rules.codes import with_first
from catalog.marc.validation.rules.kind import SUBFIELD, Occurrences, Parameter, Rule, register


class Declared(NamedTuple):
    script: str = ""
    transliteration: str = ""
    language: str = ""


_NOTHING = Declared()


class LanguageRule(Rule):
    """A heading that comes from an authority is judged in that authority, and not here."""

    def __init__(self, row: RuleRow, table: ZoneTable, scope: Scope) -> None:
        super().__init__(row, table, scope)
        self.layout = self.definitions.layout(table.by_code.get(row.subfield))
        self.positions = {role: found for role in Role if (found := coded.position_with_role(self.layout, role))}
        script = self.positions.get(Role.SCRIPT)
        self.latin = script_list(script, self.definitions).get(LATIN, "") if script else ""
        self.applies = bool(script) and Role.LANGUAGE in self.positions and not table.link_subfield
        self._read = lru_cache(maxsize=200)(self._declared_in)  # a catalogue uses few values

    def declared(self, zone: Zone) -> Declared:
        for code, text in zone.subfields:
            if code == self.row.subfield:
                return self._read(text)
        return _NOTHING

    def _declared_in(self, text: str) -> Declared:
        if self.layout is None or self.layout.length not in (None, len(text)):
            return _NOTHING
        positions = map(self.positions.get, (Role.SCRIPT, Role.TRANSLITERATION, Role.LANGUAGE))
        return Declared(*(coded.read(text, each).strip(self.layout.filler + " ") if each else "" for each in positions))

    def wrong_language(self, code: str, index: int, zone: Zone, wanted: str) -> Finding:
        """Make the finding. With no language to propose, its correction leaves the language unsaid."""
        assert self.layout is not None
        position = self.positions[Role.LANGUAGE]
        text = coded.write(zone.first(self.row.subfield) or "", self.layout, position, wanted[: position.width])
        return self.finding(
            code,
            index,
            position=position.name,
            value=self.declared(zone).language,
            detail=coded.read(text, position),
            correction=Correction(with_first(zone, self.row.subfield, text)),
        )


_SCRIPTS = Parameter("scripts", _("Écritures de chaque langue (fre,eng=b rus=c)"))


@register
class ScriptFitsLanguage(LanguageRule):
    """Any language may be romanised, so the Latin script always fits. A language that is not listed is not judged."""

    name = "script_fits_language"
    label = _("Écriture possible pour la langue")
    sentence = _("Dans $%(subfield)s, une écriture non latine est de celles de la langue : %(scripts)s.")
    parameters = (SUBFIELD, _SCRIPTS)
    wordings = {
        "scriptDisagrees": Wording(
            _("Écriture contraire à la langue"),
            _("La langue « %(value)s » ne s’écrit pas dans l’écriture que déclare $%(code)s."),
            _("Corrigez la langue ou l’écriture."),
            _("La langue « %(value)s » ne s’écrit pas d’ordinaire dans l’écriture que déclare $%(code)s."),
            fix=_("Mettre « %(wanted)s »"),
        ),
    }

    def __init__(self, row: RuleRow, table: ZoneTable, scope: Scope) -> None:
        super().__init__(row, table, scope)
        self.scripts = by_key(_SCRIPTS.value_in(row)) if self.applies else {}
        position = self.positions.get(Role.SCRIPT)
        # The codes for "several" and "other" name no script.
        self.judged = set(script_list(position, self.definitions).values()) - {self.latin} if position else set()

    @classmethod
    def lacking(cls, row: RuleRow) -> list[Parameter]:
        return super().lacking(row) + unreadable(row, _SCRIPTS)

    def findings(self, zones: Occurrences, record: MarcRecord) -> list[Finding]:
        """It runs on most zones of most records, so it makes no call for a zone that has no such subfield."""
        findings, coded_subfield = [], self.row.subfield
        for index, zone in zones.items():
            for code, text in zone.subfields:
                if code == coded_subfield:
                    script, _system, language = self._read(text)
                    if script in self.judged and script not in self.scripts.get(language, script):
                        own = coded.record_value(record, self.definitions, Role.LANGUAGE)
                        wanted = own if script in self.scripts.get(own, ()) else ""
                        findings.append(self.wrong_language("scriptDisagrees", index, zone, wanted))
                    break
        return findings


@register
class ParallelFormsShareLanguage(LanguageRule):
    """Only an original and a transliteration that lack their twin are compared: other forms may be translations."""

    name = "parallel_forms_share_language"
    label = _("Même langue dans les formes parallèles")
    sentence = _("Une forme non latine et sa translittération déclarent la même langue en $%(subfield)s.")
    parameters = (SUBFIELD,)
    needs_repeat = True
    wordings = {
        "parallelLanguagesDiffer": Wording(
            _("Formes parallèles en deux langues"),
            _("Cette forme déclare la langue « %(value)s », et sa forme parallèle « %(wanted)s »."),
            _("Donnez la même aux deux."),
            fix=_("Mettre « %(wanted)s »"),
        ),
    }

    def __init__(self, row: RuleRow, table: ZoneTable, scope: Scope) -> None:
        super().__init__(row, table, scope)
        self.applies = self.applies and table.rule(RuleKind.PARALLEL_FORMS) is not None

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        originals: dict[str, int] = {}
        transliterations: dict[str, int] = {}
        for index, zone in zones.items():
            script, system, language = self.declared(zone)
            if language:
                if script not in ("", self.latin):
                    originals.setdefault(language, index)
                elif system:
                    transliterations.setdefault(language, index)
        if originals.keys() == transliterations.keys():
            return
        lone_originals = [each for each in originals if each not in transliterations]
        lone_transliterations = [each for each in transliterations if each not in originals]
        for original, transliterated in zip(lone_originals, lone_transliterations, strict=False):
            index, wanted = transliterations[transliterated], original
            if self._is_likelier(transliterated, original, record):
                index, wanted = originals[original], transliterated
            yield self.wrong_language("parallelLanguagesDiffer", index, zones[index], wanted)

    def _is_likelier(self, language: str, other: str, record: MarcRecord) -> bool:
        """A language that somebody chose is likelier than the one that every new record starts with."""
        positions = (coded.position_with_role(table, Role.LANGUAGE) for table in self.definitions.control_zones)
        defaults = {position.default for position in positions if position}
        own = coded.record_value(record, self.definitions, Role.LANGUAGE)
        return other in defaults or (language == own and own not in defaults)
