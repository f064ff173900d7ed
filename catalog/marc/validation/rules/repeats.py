"""Kinds of rule on a zone that is repeated."""

from collections.abc import Iterator

from catalog.marc.findings import NOTE, WARNING, Finding
from catalog.marc.parallel import is_non_latin, is_transliterated, script_codes
from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.record import MarcRecord
from catalog.marc.tables.rows import RuleKind
from catalog.marc.validation.rules.kind import SUBFIELD, Occurrences, Rule, register


@register
class ParallelForms(Rule):
    name = RuleKind.PARALLEL_FORMS
    label = _("Sous-zone codée obligatoire dans les formes parallèles")
    sentence = _("Quand la zone est répétée, une forme en caractères non latins demande $%(subfield)s.")
    parameters = (SUBFIELD,)
    needs_repeat = True
    wordings = {
        "uncodedParallelForm": Wording(
            _("Forme non latine sans code"),
            _("Cette zone est répétée et en caractères non latins : la sous-zone $%(code)s est obligatoire."),
            _("Indiquez-y l’écriture."),
            _("Cette zone est répétée et en caractères non latins : la sous-zone $%(code)s est attendue."),
        ),
        "undeclaredTransliteration": Wording(
            _("Translittération non déclarée"),
            _("Aucune zone ne se déclare comme la translittération de la forme non latine."),
            _("Si c’est celle-ci, ajoutez $%(code)s et indiquez-y le système employé."),
        ),
    }

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        uncoded = [index for index, zone in zones.items() if self.lacks_subfield(zone)]
        non_latin = [index for index, zone in zones.items() if is_non_latin(zone)] if uncoded else []
        for index in non_latin:
            if index in uncoded:
                yield self.finding("uncodedParallelForm", index)
        has_coded_original = any(index not in uncoded for index in non_latin)
        if has_coded_original and not any(is_transliterated(zone, self.definitions) for zone in zones.values()):
            for index in uncoded:
                if index not in non_latin:
                    yield self.finding("undeclaredTransliteration", index, severity=WARNING)


@register
class RepeatsOnlyAsParallel(Rule):
    name = RuleKind.REPEATS_ONLY_AS_PARALLEL
    label = _("Zone répétable seulement dans une autre écriture")
    sentence = _("La zone ne se répète que dans une autre écriture, indiquée en $%(subfield)s.")
    parameters = (SUBFIELD,)
    needs_repeat = True
    wordings = {
        "uncodedRepetition": Wording(
            _("Répétition sans code d’écriture"),
            _("Cette zone ne se répète que dans une autre écriture."),
            _("Indiquez l’écriture en $%(code)s, ou supprimez le doublon."),
            _("Cette zone ne se répète d’ordinaire que dans une autre écriture."),
        ),
        "sameScriptRepeated": Wording(
            _("Répétition dans la même écriture"),
            _("Cette zone ne se répète que dans une autre écriture."),
            _("Corrigez l’écriture ou la translittération en $%(code)s, ou supprimez le doublon."),
            _("Cette zone ne se répète d’ordinaire que dans une autre écriture."),
        ),
    }

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        seen = set()
        for index, zone in zones.items():
            if self.lacks_subfield(zone):
                if not (self.table.rule(RuleKind.PARALLEL_FORMS) and is_non_latin(zone)):  # that rule reports it
                    yield self.finding("uncodedRepetition", index)
            elif (codes := script_codes(zone, self.definitions)) in seen:
                yield self.finding("sameScriptRepeated", index)
            else:
                seen.add(codes)


@register
class ChangeNeedsSubfield(Rule):
    name = RuleKind.CHANGE_NEEDS_SUBFIELD
    label = _("Sous-zone obligatoire quand la répétition note un changement")
    sentence = _("Une répétition qui note un changement demande $%(subfield)s.")
    parameters = (SUBFIELD,)
    needs_repeat = True
    wordings = {
        "undatedRepetition": Wording(
            _("Répétition sans dates"),
            _("Cette zone est répétée sans dates."),
            _("Si elle note un changement de collectivité responsable, datez-la en $%(code)s."),
        ),
    }

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterator[Finding]:
        """Data cannot tell a change from another form of the same name, so this is only ever a note."""
        originals = [index for index, zone in zones.items() if is_non_latin(zone)]
        latin = {index: script_codes(zone, self.definitions) for index, zone in zones.items() if index not in originals}
        # A form that declares its script and no transliteration is nobody's twin.
        twins = [index for index, (_script, system) in latin.items() if system]
        twins += [index for index, codes in latin.items() if not any(codes)]
        paired = {index for pair in zip(originals, twins, strict=False) for index in pair}
        undated = [index for index, zone in zones.items() if index not in paired and self.lacks_subfield(zone)]
        if len(undated) > 1:
            yield self.finding("undatedRepetition", undated[1], severity=NOTE)
