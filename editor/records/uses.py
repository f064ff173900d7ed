"""The records that link to a record, by kind of link."""

from typing import NamedTuple

from django.core.paginator import Page, Paginator
from django.db.models import Count
from django.utils.translation import gettext_lazy as _

from catalog.links.copying import following
from catalog.links.linking import former_numbers, links_by_number, links_to
from catalog.marc.links.derived import volume_number
from catalog.marc.links.numbers import part_place
from catalog.marc.links.parts import links_of, relation_label
from catalog.marc.tables.definitions import Formats
from catalog.marc.tables.link_rows import LinkKind
from catalog.models import Record

USES_A_PAGE = 25

_NAMES = {
    LinkKind.MEMBER: _("Volumes"),
    LinkKind.PART: _("Analytiques"),
    LinkKind.HEADING: _("Comme nom ou comme titre"),
    LinkKind.SUBJECT: _("Comme sujet"),
    LinkKind.SEE_ALSO: _("Autorités qui renvoient ici"),
    LinkKind.EARLIER: _("Titres suivants"),
    LinkKind.LATER: _("Titres précédents"),
    LinkKind.MERGING: _("Titres qui fusionnent avec celui-ci"),
    LinkKind.RECORD: _("Notices qui renvoient ici"),
}
_NUMBERED = (LinkKind.MEMBER, LinkKind.PART)


class Use(NamedTuple):
    record: Record
    place: str  # its number among the volumes or the analytics, or else the zones that hold the link
    is_outdated: bool


class UseGroup(NamedTuple):
    kind: str
    name: str
    is_numbered: bool
    page: Page
    uses: list[Use]


def use_groups(
    target: Record, formats: Formats, kind: str = "", page: str = "", size: int = USES_A_PAGE
) -> list[UseGroup]:
    """`page` turns the group of this `kind`, by default the first."""
    if not links_by_number(target).exists():  # most records, which this spares two dearer queries
        return []
    links = links_to(target).exclude(record_id=target.pk).order_by()
    counts = dict(links.values_list("kind").annotate(Count("pk")))
    kinds = [each for each in _NAMES if each in counts]
    groups, former = [], former_numbers(target) if kinds else []
    for each in kinds:
        shown = Paginator(range(counts[each]), size).get_page(page if each == (kind or kinds[0]) else 1)
        ordered = links.filter(kind=each).order_by(*["rank"] * (each in _NUMBERED), "record_id")
        ids = list(ordered.values_list("record_id", flat=True)[shown.start_index() - 1 : shown.end_index()])
        records = Record.objects.in_bulk(ids)
        uses = [_use(records[pk], each, target, former, formats) for pk in ids if pk in records]
        groups.append(UseGroup(each.value, str(_NAMES[each]), each in _NUMBERED, shown, uses))
    return groups


def _use(record: Record, kind: str, target: Record, former: list[str], formats: Formats) -> Use:
    if kind == LinkKind.PART:
        return Use(record, part_place(record.identifier), False)
    definitions, marc = formats[record.format_code], target.marc
    own = (part for part in links_of(record.marc, definitions) if part.table.kind == kind)
    parts = [part for part in own if part.number in (target.number, *former)]
    places = (
        volume_number(part) if kind == LinkKind.MEMBER else f"{part.zone.tag} {relation_label(part)}".strip()
        for part in parts
    )
    return Use(
        record, " ; ".join(dict.fromkeys(places)), following(record, marc, marc, definitions, former) is not None
    )
