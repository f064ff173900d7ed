"""Writing, in the target of a link, the link back that it calls for."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.exchange.text.lines import zone_line
from catalog.links.linking import former_numbers
from catalog.links.targets import records_by_number
from catalog.marc.coded import marked_corrected
from catalog.marc.links.following import renumbered
from catalog.marc.links.reciprocals import Reciprocals, answering, reciprocals_of
from catalog.marc.record import MarcRecord, with_computed_lengths
from catalog.marc.tables.definitions import Formats
from catalog.models import Reason, Record, Revision
from catalog.records import rows
from catalog.records.rows import Stamp
from catalog.support.chunks import chunks

_NOTICES_IN_QUERY = 200


class LinkChange(NamedTuple):
    """`source` now has the content `marc`. Its links to these `numbers` called for `old`, and call for `new`."""

    source: Record
    marc: MarcRecord
    numbers: list[str]
    old: Reciprocals
    new: Reciprocals


def lock_with_targets(record: Record, marc: MarcRecord) -> None:
    """Lock the record together with those that its save may change, so that two saves never wait for each other."""
    definitions = current_formats()[record.format_code]
    numbers = [number for each in (record.marc, marc) for number in reciprocals_of(each, definitions)]
    rows.lock([record.pk, *(target.pk for target in records_by_number(numbers, record.format_code).values())])


@transaction.atomic
def answer_changes(record: Record, before: MarcRecord | None, author: User | None) -> list[Record]:
    """Add, change or remove the links back, as the record's links have changed. Returns the records rewritten."""
    return _answer(link_change(record, before, record.marc, current_formats()), author)


@transaction.atomic
def answer_link(record: Record, number: str, author: User | None) -> list[Record]:
    """Give one target the links back that it lacks, and the right indicators to those that it has."""
    change = unanswered(record, record.marc, [number], current_formats())
    return _answer(change._replace(old={number: dict.fromkeys(change.new.get(number, ()), "")}), author)


def link_change(source: Record, before: MarcRecord | None, marc: MarcRecord, formats: Formats) -> LinkChange:
    definitions = formats[source.format_code]
    old, new = reciprocals_of(before, definitions) if before else {}, reciprocals_of(marc, definitions)
    numbers = [number for number in old.keys() | new.keys() if old.get(number) != new.get(number)]
    return LinkChange(source, marc, numbers, old, new)


def unanswered(source: Record, marc: MarcRecord, numbers: list[str], formats: Formats) -> LinkChange:
    """Take these links as new ones, so that their targets get the links back that they lack."""
    return LinkChange(source, marc, numbers, {}, reciprocals_of(marc, formats[source.format_code]))


def target_ids(changes: Iterable[LinkChange]) -> set[int]:
    return {
        target.pk for each in changes for target in records_by_number(each.numbers, each.source.format_code).values()
    }


def links_back(changes: Iterable[LinkChange], formats: Formats) -> list[tuple[Record, MarcRecord]]:
    """Return the targets that these changes alter, each with its new content. This writes and locks nothing."""
    found: dict[int, tuple[Record, MarcRecord]] = {}
    for source, marc, numbers, old, new in changes:
        definitions = formats[source.format_code]
        # A target may answer to several numbers, and so may the source.
        targets, former = records_by_number({*old, *new}, source.format_code), former_numbers(source)
        for pk in {targets[number].pk for number in numbers if number in targets} - {source.pk}:
            own = [number for number in sorted(targets) if targets[number].pk == pk]
            target, held = found.get(pk) or (targets[own[0]], targets[own[0]].marc)
            before, after = (
                {tag: codes for number in own for tag, codes in each.get(number, {}).items()} for each in (old, new)
            )
            answered = answering(renumbered(held, former, marc, definitions), marc, before, after, definitions)
            if answered != held:
                found[pk] = target, with_computed_lengths(marked_corrected(answered, definitions))
    return [found[pk] for pk in sorted(found)]


def _answer(change: LinkChange, author: User | None) -> list[Record]:
    if not change.numbers:
        return []
    rows.lock(target_ids([change]))
    formats = current_formats()
    return [
        stored.record for stored in rows.rewrite(links_back([change], formats), Stamp(Reason.LINK, author), formats)
    ]


def answered_notices(targets: Sequence[Record], versions: Sequence[int] = ()) -> list[str]:
    """Say what became of the link back in each target at these versions, by default the one that the instance has."""
    written, notices = zip(targets, versions or [each.version for each in targets], strict=True), []
    for some in chunks(written, _NOTICES_IN_QUERY):
        wanted = (Q(record=target, version__in=[version - 1, version]) for target, version in some)
        marcs = {
            (each.record_id, each.version): each.marc for each in Revision.objects.filter(Q(*wanted, _connector=Q.OR))
        }
        notices += [
            _notice(target, marcs[target.pk, version - 1], marcs[target.pk, version]) for target, version in some
        ]
    return list(dict.fromkeys(notices))


def _notice(target: Record, old: MarcRecord, new: MarcRecord) -> str:
    before, after = ([zone for zone in marc.zones if not zone.is_control] for marc in (old, new))
    if not (removed := [zone_line(zone) for zone in before if zone not in after]):
        message = _("Le lien inverse est ajouté dans « %(title)s ».")
    elif len(after) < len(before):
        message = _("Le lien inverse est retiré de « %(title)s », qui le garde dans son historique : %(zones)s")
    else:
        message = _("Le lien inverse est mis à jour dans « %(title)s ». Il était : %(zones)s")
    return message % {"title": target, "zones": " ; ".join(removed)}
