"""The ISBD description in pages."""

from collections.abc import Iterable
from html import escape
from itertools import groupby

from django import template
from django.utils.safestring import SafeString

from catalog.marc.isbd import Statement, isbd_statements
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.isbd_rows import Area
from editor.templatetags.marc import visible

register = template.Library()


@register.simple_tag
def isbd(marc: MarcRecord, definitions: Definitions) -> SafeString:
    return isbd_paragraphs(isbd_statements(marc, definitions))


def isbd_paragraphs(statements: Iterable[Statement]) -> SafeString:
    """The description proper, the notes and the identifiers each make a paragraph."""
    runs = groupby(statements, lambda each: max(each.area, Area.SERIES))
    return SafeString("".join(f"<p>{isbd_line(run)}</p>" for _area, run in runs))


@register.filter
def isbd_line(statements: Iterable[Statement]) -> SafeString:
    """Each zone's text keeps its own writing direction, so the punctuation around it stays in order."""
    html = (
        f"{escape(each.separator * bool(place) + each.opening)}<bdi>{escape(each.text)}</bdi>{escape(each.closing)}"
        for place, each in enumerate(statements)
    )
    return SafeString(visible("".join(html)))
