"""Matching the records whose 001 the catalogue lacks: with a record that was merged, or on another number."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.links.linking import is_linked, linking_ids
from catalog.marc.match_keys import ISBN, SOURCE, are_other_volumes, as_source, numbers_of
from catalog.marc.record import MarcRecord
from catalog.models import MatchKey, Merge, Record
from catalog.support.chunks import QUERY_SIZE, among, chunks


class SecondMatch(NamedTuple):
    record: Record
    obstacle: str = ""  # why the file's record is set aside


def second_matches(marcs: Mapping[int, MarcRecord], match_on: str, started_at: datetime) -> dict[int, SecondMatch]:
    """By rank in the file. Only what the catalogue held before the import counts, so the preview stays true."""
    return (_by_number(marcs, match_on, started_at) if match_on else {}) | _merged(marcs)


def _merged(marcs: Mapping[int, MarcRecord]) -> dict[int, SecondMatch]:
    merges = Merge.objects.in_force().filter(answered_by__deleted_at__isnull=True)
    if not merges.exists():
        return {}
    ranks = {(marc.format_code, marc.bare_identifier): rank for rank, marc in marcs.items() if marc.bare_identifier}
    found = merges.filter(dropped__identifier__in=[identifier for _code, identifier in ranks])
    message = _("Cette notice a été fusionnée dans « %(title)s » : elle n’est pas recréée.")
    return {
        ranks[key]: SecondMatch(merge.answered_by, message % {"title": merge.answered_by})
        for merge in found.select_related("dropped", "answered_by")
        if (key := (merge.format_code, merge.dropped.identifier)) in ranks
    }


def _by_number(marcs: Mapping[int, MarcRecord], kind: str, started_at: datetime) -> dict[int, SecondMatch]:
    formats, ranks = current_formats(), defaultdict(list)
    for rank, marc in marcs.items():
        definitions = formats[marc.format_code]
        for number in (*numbers_of(marc, definitions), *[as_source(marc)] * (kind == SOURCE)):
            if number.kind == kind:
                ranks[number.key(definitions)].append(rank)
    candidates: dict[int, set[Record]] = defaultdict(set)
    for keys in chunks(ranks, QUERY_SIZE):
        held = MatchKey.objects.filter(key__in=among(keys), record__created_at__lt=started_at).select_related("record")
        for each in held:
            for rank in ranks[each.key]:
                definitions = formats[each.record.format_code]
                record_type = definitions.record_type_of(marcs[rank].guide)
                # A volume may bear the ISBN of its set.
                is_apart = kind == ISBN and are_other_volumes(marcs[rank], each.record.marc, definitions)
                if each.record.record_type == (record_type.code if record_type else "") and not is_apart:
                    candidates[rank].add(each.record)
    found, taken = {}, set()
    for rank, records in sorted(candidates.items()):
        record = min(records, key=lambda each: each.pk)
        found[rank] = SecondMatch(
            record, _obstacle(record, len(records), record.pk in taken or record.updated_at >= started_at)
        )
        taken.add(record.pk)
    return found


def _obstacle(record: Record, count: int, is_taken: bool) -> str:
    if count > 1:
        return _("Plusieurs notices du catalogue ont ce numéro, dont « %(title)s » : aucune n’est remplacée.") % {
            "title": record
        }
    if is_taken:
        return _(
            "« %(title)s » a ce numéro, et correspond déjà à une autre notice du fichier ou vient d’être modifiée."
        ) % {"title": record}
    if is_linked(record) and linking_ids(record).filter(number=record.number).exists():
        return _("« %(title)s » a ce numéro. Elle est gardée, car des notices sont liées à son 001.") % {
            "title": record
        }
    return ""
