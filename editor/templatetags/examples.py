from django import template

from catalog.models import Record

register = template.Library()


@register.simple_tag
def examples_offer() -> str:
    """`remove` if the catalogue holds examples, `add` if it holds nothing, else nothing."""
    live = Record.objects.live()
    if live.filter(is_example=True).exists():
        return "remove"
    return "" if live.exists() else "add"
