from django import template

from catalog.exchange import SYNTAXES, Syntax

register = template.Library()


@register.simple_tag
def export_syntaxes() -> dict[str, Syntax]:
    return SYNTAXES
