"""Record text in pages: always as text, with nothing invisible, and each value in its own writing direction."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from catalog.marc import nonsorting
from catalog.marc.record import CODED_SUBFIELD, GUIDE_TAG, Zone
from catalog.marc.record_diff import Part, Piece
from catalog.wording.findings import tag_name

register = template.Library()

_FIXED = '<span class="fixed">{}</span>'
_CODE = ' <span class="code">{}</span>\N{NO-BREAK SPACE}'
_TEXT = "<bdi>{}</bdi>"
_NOT_FILED = '<u title="{}">{}</u>'

_SIGNS = {
    **{code: 0x2400 + code for code in range(0x20)},  # Unicode's pictures of the control characters
    0x7F: 0x2421,
    **dict.fromkeys([*range(0x80, 0xA0), *range(0xD800, 0xE000)], 0xFFFD),
    **dict.fromkeys(map(ord, nonsorting.MARKS)),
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
        # As in the text mode, so that a record copied from a page can be pasted there.
        return _line("000" if zone.tag == GUIDE_TAG else zone.tag, format_html(_FIXED, blanks(zone.value)))
    parts = [_FIXED.format(escape(blanks(zone.indicators)))]
    for code, value in zone.subfields:  # not `format_html`, which is slow for a record's hundreds
        parts += _CODE.format(escape(f"${visible(code)}")), _TEXT.format(_subfield_html(code, value))
    return _line(zone.tag, SafeString("".join(parts)))


@register.simple_tag
def changed_line(tag: str, pieces: Sequence[Piece], mark: str) -> SafeString:
    """One side of a `ZoneChange` as a line, with what differs inside the element `mark`: `del` or `ins`."""

    def marked(piece: Piece, text: str) -> str:
        return format_html("<{0}>{1}</{0}>", mark, text) if piece.changed else text

    parts, code = [], ""
    for part, run in groupby(pieces, lambda piece: piece.part):
        if part == Part.CODE:
            for piece in run:  # several, after an empty subfield
                code = piece.text
                parts.append(format_html(_CODE, marked(piece, f"${visible(code)}")))
        elif part == Part.TEXT:
            parts.append(format_html(_TEXT, _joined(marked(each, _subfield_text(code, each.text)) for each in run)))
        else:
            parts.append(format_html(_FIXED, _joined(marked(each, blanks(each.text)) for each in run)))
    return _line(tag, _joined(parts))


def _subfield_html(code: str, value: str) -> str:
    """Words between non-sort marks are underlined, in place of the marks."""
    if value.isprintable():
        return escape(_subfield_text(code, value))
    texts = [escape(_subfield_text(code, text)) for text in nonsorting.MARKED.split(value)]
    texts[1::2] = [format_html(_NOT_FILED, _("Ignoré au classement"), SafeString(text)) for text in texts[1::2]]
    return "".join(texts)


def _subfield_text(code: str, value: str) -> str:
    return blanks(value) if code == CODED_SUBFIELD else visible(value)


def _joined(parts: Iterable[str]) -> SafeString:
    return format_html_join("", "{}", ((part,) for part in parts))


def _line(tag: str, content: str) -> SafeString:
    line = '<span class="zone-line" dir="ltr"><span class="tag">{}</span> {}</span>'
    return format_html(line, visible(tag_name(tag)), content)
