import re

from django import template

register = template.Library()

_FLAG = re.compile(r" \(--(?:encoding|marc) [^()]+\)")


@register.filter
def without_flags(message: str) -> str:
    """The readers of files name the command's options, for which the page has buttons."""
    return _FLAG.sub("", message)
