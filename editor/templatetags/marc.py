"""Record text in pages: always as text, with nothing invisible, and each value in its own writing direction."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from catalog.marc.record import Zone
from catalog.marc.record_diff import Part, Piece
from catalog.messages import tag_name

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
    return _line(zone.tag, content)


@register.simple_tag
def changed_line(tag: str, pieces: Sequence[Piece], mark: str) -> SafeString:
    """One side of a `ZoneChange` as a line, with what differs inside the element `mark`: `del` or `ins`."""

    def shown(piece: Piece) -> str:
        text = {Part.TEXT: visible(piece.text), Part.CODE: f"${visible(piece.text)}"}.get(piece.part)
        text = blanks(piece.text) if text is None else text
        return format_html("<{0}>{1}</{0}>", mark, text) if piece.changed else text

    wrappers = {Part.CODE: ' <span class="code">{}</span>\N{NO-BREAK SPACE}', Part.TEXT: "<bdi>{}</bdi>"}
    runs = (
        format_html(wrappers.get(part, '<span class="fixed">{}</span>'), _joined(map(shown, run)))
        for part, run in groupby(pieces, lambda piece: piece.part)
    )
    return _line(tag, _joined(runs))


def _joined(parts: Iterable[str]) -> SafeString:
    return format_html_join("", "{}", ((part,) for part in parts))


def _line(tag: str, content: str) -> SafeString:
    return format_html(
        '<span class="zone-line" dir="ltr"><span class="tag">{}</span> {}</span>', visible(tag_name(tag)), content
    )
