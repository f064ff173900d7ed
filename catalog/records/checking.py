"""Validation against the catalogue: its authorities, and the faults that a record already had."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from django.db import transaction

from catalog.definitions.registry import current_formats
from catalog.links.targets import Targets, authorities_by_number
from catalog.marc.alignment import align
from catalog.marc.findings import ERROR, Finding, Mode
from catalog.marc.headings import is_linkable
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Formats
from catalog.marc.tables.link_rows import LinkKind
from catalog.marc.validation import validate
from catalog.models import Link, Record
from catalog.search import index_records
from catalog.support.chunks import QUERY_SIZE, chunks

_CHUNK_SIZE = 500


def check(
    marc: MarcRecord, mode: Mode, formats: Formats, demanded: Mapping[int, str] = MappingProxyType({})
) -> list[Finding]:
    """Every finding of one record, in at most two queries."""
    definitions = formats[marc.format_code]
    return validate(marc, definitions, mode, Targets([marc], definitions).context(demanded))


def check_many(
    records: Sequence[tuple[MarcRecord, Mode]], formats: Formats, *, for_errors: bool = False
) -> list[list[Finding]]:
    """The findings of each record, with one look-up of targets for them all.

    `for_errors` leaves out what is costly and only ever warns: some rules, and the checks of subjects and other links.
    """
    by_format: dict[str, list[MarcRecord]] = defaultdict(list)
    for marc, _mode in records:
        by_format[marc.format_code].append(marc)
    contexts = {
        code: Targets(marcs, formats[code], headings_only=for_errors).context() for code, marcs in by_format.items()
    }
    return [
        validate(marc, formats[marc.format_code], mode, contexts[marc.format_code], for_errors=for_errors)
        for marc, mode in records
    ]


def linked_authorities(numbers: Iterable[str], family: str) -> dict[str, MarcRecord]:
    return {number: authority.marc for number, authority in authorities_by_number(numbers, family).items()}


def count_errors(findings: Iterable[Finding]) -> int:
    return sum([finding.severity == ERROR for finding in findings])


def errors_brought_in(
    stored: Record | None, marc: MarcRecord, findings: Sequence[Finding], formats: Formats
) -> list[Finding]:
    """The errors among the `findings` of `marc` that the stored record did not have. They block a save."""
    errors = [finding for finding in findings if finding.severity == ERROR]
    if stored is None or not errors:
        return errors
    before = stored.marc
    origins = align(before.zones, marc.zones)
    # Some faults fall on whichever zone comes second, so the stored zones are judged in their new order.
    kept = [origin for origin in origins if origin is not None]
    order = kept + sorted(set(range(len(before.zones))).difference(kept))
    before = before._replace(zones=tuple(before.zones[index] for index in order))
    known = Counter(
        _fault(finding, order) for finding in check(before, stored.mode, formats) if finding.severity == ERROR
    )
    brought_in = []
    for finding in errors:
        fault = _fault(finding, origins)
        if known[fault]:
            known[fault] -= 1
        else:
            brought_in.append(finding)
    return brought_in


def _fault(finding: Finding, origins: Sequence[int | None]) -> tuple[object, ...]:
    """What makes two findings the same fault. A wrong value replaced by another wrong value is a new one."""
    zone = "record" if finding.zone_index is None else origins[finding.zone_index]
    value = len(finding.value) if finding.code == "invalidLength" else finding.value
    return zone, finding.code, finding.tag, finding.indicator, finding.subfield, finding.position, value


def refresh_error_counts(format_code: str) -> int:
    """Judge every live record of a format by the tables in force. Returns how many counts changed."""
    ids = Record.objects.live().filter(format_code=format_code).order_by("pk").values_list("pk", flat=True)
    return recount_errors(list(ids))


class AuthorityState(NamedTuple):
    """What, in an authority, decides whether a link to it is an error."""

    family: str
    number: str
    record_type: str
    is_linkable: bool


def authority_states(authorities: Iterable[Record], formats: Formats) -> set[AuthorityState]:
    return {
        AuthorityState(each.family, each.number, each.record_type, is_linkable(each.marc, formats[each.format_code]))
        for each in authorities
        if each.is_authority and each.number and not each.deleted_at
    }


def recount_linked(changed: Iterable[AuthorityState]) -> None:
    """Authorities have gained or lost these standings: count again in the records for which one makes an error."""
    by_number: dict[str, list[AuthorityState]] = defaultdict(list)
    for state in changed:
        by_number[state.number].append(state)
    ids = {
        link.record_id
        for numbers in chunks(by_number, QUERY_SIZE)
        for link in Link.objects.filter(number__in=numbers, kind=LinkKind.HEADING).values_list(
            "record_id", "family", "number", "wanted_type", named=True
        )
        for each in by_number[link.number]
        if each.family == link.family and (each.record_type != link.wanted_type or not each.is_linkable)
    }
    recount_errors(sorted(ids))


def recount_errors(record_ids: Iterable[int]) -> int:
    """Writes `error_count` and the index, but not for a record that is saved meanwhile: its save has counted."""
    changed = 0
    for ids in chunks(record_ids, _CHUNK_SIZE):
        records = list(Record.objects.filter(pk__in=ids).order_by("pk"))
        formats = current_formats()
        findings = check_many([(record.marc, record.mode) for record in records], formats, for_errors=True)
        counts = zip(records, map(count_errors, findings), strict=True)
        if outdated := [(record, count) for record, count in counts if count != record.error_count]:
            changed += _write_counts(outdated, formats)
    return changed


@transaction.atomic
def _write_counts(counts: Iterable[tuple[Record, int]], formats: Formats) -> int:
    written = [
        record.pk
        for record, count in counts
        if Record.objects.filter(pk=record.pk, version=record.version).update(error_count=count)
    ]
    # Read again now that they are locked: an edit of the tables may have changed their columns, at the same version.
    index_records([(record, record.marc) for record in Record.objects.filter(pk__in=written)], formats)
    return len(written)
