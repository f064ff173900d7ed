from django import template
from django.http import HttpRequest
from django.utils.html import format_html

register = template.Library()


@register.simple_tag
def section_link(request: HttpRequest, path: str, label: str) -> str:
    """A link of the site bar, marked while one is in its section."""
    if request.path.startswith(path):
        return format_html('<a href="{}" aria-current="true">{}</a>', path, label)
    return format_html('<a href="{}">{}</a>', path, label)
