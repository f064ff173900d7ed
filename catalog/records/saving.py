"""Creating and changing records. Each call is one transaction, and each change adds a revision.

The editor, the API and batch edits all go through `save_record`. `create_record` and `update_record` are the steps
under it: they count errors of cataloguing, but do not refuse them. Imports store records as they came.
"""

from collections.abc import Callable, Mapping, Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.links.copying import may_change_records
from catalog.links.targets import Targets
from catalog.marc.coded import marked_corrected, stamped
from catalog.marc.findings import Mode
from catalog.marc.links.following import with_missing_copies
from catalog.marc.links.numbers import identifier_stem, is_part
from catalog.marc.record import MarcRecord, same_content, with_computed_lengths
from catalog.marc.tables.definitions import Formats
from catalog.models import Propagation, Reason, Record
from catalog.models.keys import key
from catalog.records import propagation, reciprocals, rows
from catalog.records.checking import check_many
from catalog.records.identifiers import (
    claim_identifier,
    keep_linked_number,
    next_identifier,
    next_part_identifier,
    with_identifier,
)
from catalog.records.refusals import HasErrors, NeedsConfirmation, SaveRefused, StaleRecord
from catalog.records.rows import Stamp, Stored
from catalog.records.rules import NO_DEMANDS, check_same_format, check_savable
from catalog.support.chunks import QUERY_SIZE, among, chunks

__all__ = [
    "HasErrors",
    "SaveRefused",
    "StaleRecord",
    "Stored",
    "create_record",
    "create_records",
    "matching_ids",
    "replace_records",
    "save_record",
    "update_record",
]


@transaction.atomic
def save_record(
    marc: MarcRecord,
    *,
    author: User | None,
    stored: Record | None = None,
    retrospective: bool | None = None,
    heading_display: str | None = None,
    demanded: Mapping[int, str] = NO_DEMANDS,
    asks_first: bool = False,
    follow_links: bool = False,
    on_answered: Callable[[Record], object] | None = None,
) -> Record:
    """Create a record, or save an edit of `stored` at the version that the instance has, under every rule on saving.

    Raises `SaveRefused`. With `asks_first`, an edit that linked records would copy raises `NeedsConfirmation`.

    A changed heading always reaches the records that copy it. With `follow_links` so does a title, links that hold only
    a number receive their copy, and targets get their links back; `on_answered` is then given each of those targets.
    """
    if follow_links and stored:
        reciprocals.lock_with_targets(stored, marc)
    current = editable(stored, stored.version) if stored else None
    if retrospective is None:
        retrospective = bool(current and current.retrospective)
    mode = Mode.of(retrospective=retrospective, imported=bool(current and current.imported))
    formats, before = current_formats(), current.marc if current else None
    if follow_links and not (before and same_content(before, marc)):
        definitions = formats[marc.format_code]
        marc = with_missing_copies(marc, definitions, Targets([marc], definitions).marc_of)
    check_savable(marc, current, mode, formats, demanded)
    if follow_links and current:
        keep_linked_number(marc, current, formats[current.format_code])
    if current is None:
        record = create_record(marc, author=author, retrospective=retrospective, heading_display=heading_display or "")
    elif asks_first and (follow_links or current.is_authority) and may_change_records(current, marc):
        raise NeedsConfirmation
    else:
        record = update_record(
            current,
            marc,
            author=author,
            base_version=current.version,
            retrospective=retrospective,
            heading_display=heading_display,
            carry_title=follow_links,
        )
    for target in reciprocals.answer_changes(record, before, author) if follow_links else ():
        if on_answered:
            on_answered(target)
    return record


def create_record(
    marc: MarcRecord,
    *,
    author: User | None,
    retrospective: bool = False,
    heading_display: str = "",
    imported: bool = False,
    is_example: bool = False,
) -> Record:
    """A record with no 001 gets a local one; apart from that, an `imported` one is stored as it came.

    An analytic whose 001 is only the beginning that it shares with its host gets the host's next rank.
    """
    formats = current_formats()
    record = Record(
        retrospective=retrospective, heading_display=heading_display, imported=imported, is_example=is_example
    )
    with transaction.atomic():
        stem = identifier_stem(marc.identifier or "")
        if stem == marc.identifier != "" and not imported and is_part(marc, formats[marc.format_code]):
            marc = with_identifier(marc, next_part_identifier(stem))
        elif marc.identifier:
            claim_identifier(marc)
        else:
            marc = with_computed_lengths(with_identifier(marc, next_identifier(marc.is_authority)))
        stamp = Stamp(Reason.IMPORTED if imported else Reason.CREATED, author)
        if not imported:
            marc = with_computed_lengths(stamped(marc, formats[marc.format_code]))
        rows.insert([(record, marc)], stamp, formats)
    return record


def update_record(
    record: Record,
    marc: MarcRecord,
    *,
    author: User | None,
    base_version: int,
    retrospective: bool | None = None,
    heading_display: str | None = None,
    carry_title: bool = False,
) -> Record:
    """Save an edit of version `base_version`, and return the record as now stored; `record` is left as it is.

    An edit that has lost its 001 gets it back. A changed heading is carried into the records linked to it, and with
    `carry_title` so is a title.
    """
    formats = current_formats()
    with transaction.atomic():
        current = editable(record, base_version)
        check_same_format(marc, current, formats)
        before, flags_before = current.marc, (current.retrospective, current.heading_display)
        if retrospective is not None:
            current.retrospective = retrospective
        if heading_display is not None:
            current.heading_display = heading_display
        if before.identifier and not marc.identifier:
            marc = with_identifier(marc, before.identifier)
        if not same_content(before, marc):
            if not marc.identifier:
                marc = with_identifier(marc, next_identifier(marc.is_authority))
            marc = with_computed_lengths(marked_corrected(marc, formats[marc.format_code]))
        if same_content(before, marc):
            if flags_before == (current.retrospective, current.heading_display):
                return current
            marc = before
        pending = write_version(current, marc, Stamp(Reason.EDITED, author), formats, carry_title=carry_title)
    if pending:
        propagation.start(pending)
    return current


def editable(record: Record, base_version: int) -> Record:
    """Lock and return the stored record, provided that it is live and still at this version."""
    current = next(iter(rows.locked([record.pk])), None)
    if current is None:
        raise SaveRefused(_("Cette notice n’existe plus dans le catalogue."))
    if current.deleted_at:
        raise SaveRefused(_("Cette notice est dans la corbeille. Sortez-l’en, puis recommencez."))
    if current.version != base_version:
        raise StaleRecord(current)
    return current


def write_version(
    current: Record, marc: MarcRecord, stamp: Stamp, formats: Formats, *, carry_title: bool = False
) -> Propagation | None:
    """Rewrite one locked record. What is returned goes to `propagation.start` once the transaction is over."""
    previous_document = current.document
    claim_identifier(marc, current)
    rows.rewrite([(current, marc)], stamp, formats)
    if not (current.is_authority or carry_title):
        return None
    return propagation.plan(current, previous_document, stamp.author, formats)


def matching_ids(marcs: Sequence[MarcRecord]) -> list[int | None]:
    """For each record, the id of the oldest live one of its format that has its 001."""
    keys = [(marc.format_code, key(marc.bare_identifier)) for marc in marcs]
    found: dict[tuple[str, str], int] = {}
    for identifiers in chunks({identifier for _code, identifier in keys if identifier}, QUERY_SIZE):
        bearers = Record.objects.live().filter(identifier__in=among(identifiers))
        for pk, format_code, identifier in sorted(bearers.values_list("pk", "format_code", "identifier")):
            found.setdefault((format_code, identifier), pk)
    return [found.get(each) for each in keys]


def create_records(marcs: Sequence[MarcRecord], *, author: User | None, import_id: int | None = None) -> list[Stored]:
    """Store imported records exactly as they came, in order: a 001 may be missing, or be that of another record."""
    with transaction.atomic():
        stamp = Stamp(Reason.IMPORTED, author, import_id)
        return _with_every_finding(rows.insert_imported(marcs, stamp, current_formats()))


def replace_records(
    marcs: Mapping[int, MarcRecord], *, author: User | None, import_id: int | None = None
) -> list[Stored]:
    """Replace records, given by id, with imported ones exactly as they came. No linked record is rewritten.

    Returns those that changed: not one whose content is the same, nor one that has been binned since it was matched.
    """
    with transaction.atomic():
        stamp = Stamp(Reason.REPLACED, author, import_id)
        return _with_every_finding(rows.rewrite_imported(marcs, stamp, current_formats()))


def _with_every_finding(stored: list[Stored]) -> list[Stored]:
    """Storing a record looks only for its errors."""
    found = check_many([(each.marc, each.record.mode) for each in stored], current_formats())
    return [each._replace(findings=findings) for each, findings in zip(stored, found, strict=True)]
