"""Which records name a record."""

from collections import Counter
from collections.abc import Iterable

from django.db.models import Count, Q, QuerySet

from catalog.definitions.registry import current_formats
from catalog.links.targets import records_by_number
from catalog.marc.match_keys import derived_from
from catalog.marc.record import INTERMARC
from catalog.marc.tables.link_rows import TO_AUTHORITIES, TO_RECORDS, LinkKind
from catalog.models import Link, Merge, Record
from catalog.work.queue import has_failed, is_pending


def twins_of(record: Record) -> QuerySet[Record]:
    """The other live records with the same number."""
    return Record.objects.live().filter(number=record.number, format_code=record.format_code).exclude(pk=record.pk)


def former_numbers(record: Record) -> list[str]:
    """The numbers of the records merged into this one and of its BnF source, unless a live record bears them."""
    numbers = list(Merge.objects.in_force().filter(answered_by_id=record.pk).values_list("number", flat=True))
    if numbers:
        bearers = Record.objects.live().filter(number__in=numbers, format_code=record.format_code)
        borne = set(bearers.values_list("number", flat=True))
        numbers = [number for number in numbers if number not in borne]
    if record.format_code == INTERMARC:
        sources = set(derived_from(record.marc, current_formats()[INTERMARC])) - {record.number, *numbers}
        numbers += [number for number, found in records_by_number(sources, INTERMARC).items() if found.pk == record.pk]
    return numbers


def links_by_number(record: Record) -> QuerySet[Link]:
    """The links that hold this record's number, whichever record answers to it."""
    kinds = TO_AUTHORITIES if record.is_authority else TO_RECORDS
    return Link.objects.filter(
        number__in=[record.number, *former_numbers(record)], family=record.family, kind__in=kinds
    )


def links_to(record: Record) -> QuerySet[Link]:
    """The links of live records to this one, in the order of those records. Each has one link of each kind."""
    if not record.number or record.deleted_at or twins_of(record).filter(pk__lt=record.pk).exists():
        return Link.objects.none()
    return links_by_number(record).order_by("record_id")


def linking_ids(record: Record) -> "QuerySet[Link, int]":
    """The ids of the other records that link to this one, each once and in order."""
    return links_to(record).exclude(record_id=record.pk).values_list("record_id", flat=True).distinct()


def is_linked(record: Record) -> bool:
    """Whether records would be left without their target if this one went."""
    return linking_ids(record).exists() and not twins_of(record).exists()


def use_counts(authorities: Iterable[Record]) -> Counter[tuple[str, str, bool]]:
    """By family and number: how many records use each of these authorities (False), and how many authorities (True)."""
    numbers = [each.number for each in authorities if each.is_authority and each.number]
    links = Link.objects.filter(number__in=numbers, kind__in=TO_AUTHORITIES)
    groups = links.annotate(by_authority=Q(kind=LinkKind.SEE_ALSO)).values_list("family", "number", "by_authority")
    return Counter({tuple(group): count for *group, count in groups.annotate(Count("record", distinct=True))})


def links_are_incomplete() -> bool:
    """Whether links are still being derived, after an upgrade or an edit of the tables."""
    return is_pending("tables.follow_tables") or has_failed("tables.follow_tables")
