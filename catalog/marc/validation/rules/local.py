"""What a format leaves to each library."""

import re

from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.tables.definitions import Definitions, cached_on_definitions
from catalog.marc.tables.rows import RuleRow
from catalog.marc.validation.rules.kind import Parameter, Rule, register


@register
class LocalUse(Rule):
    """Some tags and codes are left to each library. They have no row, so the checks of zones apply this rule."""

    name = "local_use"
    label = _("Zones et codes d’usage local (dans tout le format)")
    parameters = (
        Parameter("tags", _("Zones, séparées par des espaces (X : tout chiffre)")),
        Parameter("codes", _("Codes de sous-zone et valeurs d’indicateur"), required=False),
    )
    wordings = {
        "localUse": Wording(
            _("Usage local"),
            _("Le format laisse cet élément à chaque établissement ; il est gardé tel quel."),
            _("Définissez-le dans les tableaux s’il doit être vérifié."),
        ),
    }

    @classmethod
    def sentences(cls, row: RuleRow) -> list[str]:
        codes = [_("Il en va de même d’une sous-zone ou d’un indicateur %(codes)s.")] if "codes" in row.options else []
        return [_("Les zones %(tags)s qui n’ont pas de tableau sont d’usage local."), *codes]


@cached_on_definitions
def _options(definitions: Definitions, name: str) -> tuple[str, ...]:
    rules = (rule for table in definitions.zones.values() for rule in table.rules if rule.kind == LocalUse.name)
    return tuple(word for rule in rules for word in rule.options.get(name, "").replace(",", " ").split())


@cached_on_definitions
def is_local_tag(definitions: Definitions, tag: str) -> bool:
    return any(re.fullmatch(re.escape(each).replace("X", "[0-9]"), tag) for each in _options(definitions, "tags"))


def is_local_code(definitions: Definitions, code: str) -> bool:
    return code in _options(definitions, "codes")
