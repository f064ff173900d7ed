from typing import NamedTuple

from django import template
from django.utils.translation import gettext as _

from catalog.conversion import TARGETS
from catalog.exchange import SYNTAXES, Syntax
from catalog.exports.displays import CSV, EXPORT_SYNTAXES
from catalog.marc.record import INTERMARC, MARC21

register = template.Library()


class FormatChoice(NamedTuple):
    label: str
    hint: str
    convert: str  # empty for the records as they are stored
    syntaxes: dict[str, Syntax]


@register.simple_tag
def export_formats(family: str) -> list[FormatChoice]:
    """Return what a download menu offers. `family` is empty when the records may be of either."""
    unfit = "marcxchange" if family == MARC21 else "marcxml"
    label = {INTERMARC: "INTERMARC", MARC21: "MARC 21"}.get(family) or _("Format d’origine")
    stored = FormatChoice(
        label, _("sans conversion"), "", {code: s for code, s in EXPORT_SYNTAXES.items() if code not in (unfit, CSV)}
    )
    conversions = [
        FormatChoice(target.label, str(target.used_by), code, {each: SYNTAXES[each] for each in target.syntaxes})
        for code, target in TARGETS.items()
    ]
    return [stored] if family == MARC21 else [stored, *conversions]
