"""The ISBD description in pages."""

from collections.abc import Iterable
from html import escape
from itertools import groupby

from django import template
from django.utils.safestring import SafeString

from catalog.definitions.registry import current_formats
from catalog.marc.isbd import Statement, isbd_statements
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.isbd_rows import Area
from catalog.models import Record
from editor.lists.descriptions import description_lines
from editor.templatetags.marc import visible

register = template.Library()


@register.simple_tag
def isbd(marc: MarcRecord, definitions: Definitions) -> SafeString:
    return isbd_paragraphs(isbd_statements(marc, definitions))


@register.simple_tag(takes_context=True)
def hit_description(context: template.Context, record: Record) -> SafeString:
    """Write what tells this record from another of the same title. The tables are asked for once in a template."""
    if record.is_authority:
        return SafeString()
    if "formats" not in context.render_context:
        context.render_context["formats"] = current_formats()
    lines = description_lines(record.marc, context.render_context["formats"][record.format_code], record.title)
    return SafeString("".join(f'<div class="isbd-brief">{isbd_line(line)}</div>' for line in lines))


def isbd_paragraphs(statements: Iterable[Statement]) -> SafeString:
    """The description proper, the notes and the identifiers each make a paragraph."""
    runs = groupby(statements, lambda each: max(each.area, Area.SERIES))
    return SafeString("".join(f"<p>{isbd_line(run)}</p>" for _area, run in runs))


def isbd_line(statements: Iterable[Statement]) -> SafeString:
    """Each zone's text keeps its own writing direction, so the punctuation around it stays in order."""
    html = (
        f"{escape(each.separator * bool(place) + each.opening)}<bdi>{escape(each.text)}</bdi>{escape(each.closing)}"
        for place, each in enumerate(statements)
    )
    return SafeString(visible("".join(html)))
