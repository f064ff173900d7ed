"""Record text in pages: always as text, with nothing invisible, and each value in its own writing direction."""

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from catalog.marc.record import Zone

register = template.Library()

_SIGNS = {
    **{code: 0x2400 + code for code in range(0x20)},  # Unicode's pictures of the control characters
    0x7F: 0x2421,
    **dict.fromkeys([*range(0x80, 0xA0), *range(0xD800, 0xE000)], 0xFFFD),
}


@register.filter
def visible(text: str) -> str:
    return str(text).translate(_SIGNS)


@register.filter
def blanks(text: str) -> str:
    """A coded value as the manuals print it, with `#` for a blank."""
    return visible(text).replace(" ", "#")


@register.simple_tag
def zone_line(zone: Zone) -> SafeString:
    """`753 15 $a Вестник $w ....c.rus.`"""
    if zone.value is not None:
        content = format_html('<span class="fixed">{}</span>', blanks(zone.value))
    else:
        subfields = format_html_join(
            "",
            ' <span class="code">${}</span>\N{NO-BREAK SPACE}<bdi>{}</bdi>',
            ((visible(code), visible(value)) for code, value in zone.subfields),
        )
        content = format_html('<span class="fixed">{}</span>{}', blanks(zone.indicators), subfields)
    return format_html(
        '<span class="zone-line" dir="ltr"><span class="tag">{}</span> {}</span>', visible(zone.tag), content
    )
