"""Merging one record into another. The links move as a changed heading does: in chunks, and never lost."""

from collections.abc import Collection

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.links.linking import links_are_incomplete
from catalog.marc import coded, headings
from catalog.marc.corrections import with_zone_in_order
from catalog.marc.links.parts import parts_of
from catalog.marc.links.reciprocals import reciprocal_of
from catalog.marc.new_records import is_identifying
from catalog.marc.record import MarcRecord, Zone, same_content, with_computed_lengths
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import LinkKind
from catalog.models import Merge, MergeStep, Propagation, Reason, Record
from catalog.records import propagation, rows
from catalog.records.bin import bin_locked
from catalog.records.rows import Stamp
from catalog.records.rules import check_savable
from catalog.records.saving import SaveRefused, editable


def merge_obstacle(kept: Record, dropped: Record) -> str:
    """Say why these two cannot be merged. The answer is empty if they can."""
    definitions = current_formats()[kept.format_code]

    def kind(record: Record) -> object:
        tags = [zone.tag for zone in headings.headings_of(record.marc, definitions)[:1]] if record.is_authority else []
        return record.format_code, record.record_type, tags

    if kept.pk == dropped.pk:
        return _("Choisissez deux notices différentes.")
    if kind(kept) != kind(dropped):
        return _("Ces deux notices ne sont pas du même type : elles ne peuvent pas être fusionnées.")
    if dropped.number and not kept.number:
        return _("La notice gardée n’a pas de 001, et ne peut donc pas recevoir les liens de l’autre.")
    if kept.is_authority and headings.is_linkable(dropped.marc, definitions) > headings.is_linkable(
        kept.marc, definitions
    ):
        return _("L’autorité gardée est un renvoi général, qui ne se lie pas. Gardez plutôt l’autre.")
    if links_are_incomplete():
        return _("Les liens du catalogue sont en cours de calcul : attendez la fin pour fusionner.")
    return ""


def carriable_zones(kept: Record, dropped: Record) -> dict[int, bool]:
    """By index, the zones of `dropped` that `kept` lacks and could take, each with whether it does by default."""
    definitions, marc, held = current_formats()[kept.format_code], dropped.marc, set(kept.marc.zones)
    own = headings.headings_of(marc, definitions) if dropped.is_authority else []
    # A body may also have a rejected form of another kind, such as a place's.
    record_type = definitions.record_type(dropped.record_type)
    variants = [zone for zone in marc.zones if record_type and headings.tag_fits(zone.tag, record_type.variant_tag[:1])]
    found = {}
    for index, zone in enumerate(marc.zones):
        parts = parts_of(zone, definitions.link_zones.get(zone.tag))
        is_apart = zone.is_control or zone in own or is_identifying(zone.tag, definitions)
        if not (is_apart or zone in held or _names(zone, kept, definitions)):
            is_answered = any(
                part.table.kind == LinkKind.SEE_ALSO or reciprocal_of(part, definitions) for part in parts
            )
            is_new_link = is_answered and not _has_link(kept.marc, zone.tag, parts[0].number, definitions)
            found[index] = zone in variants or is_new_link
    return found


def merged_content(kept: Record, dropped: Record, carried: Collection[int]) -> MarcRecord:
    """What `kept` becomes: with the other's headings as variants and the chosen zones, less its links to the other."""
    definitions, marc, theirs = current_formats()[kept.format_code], kept.marc, dropped.marc
    marc = marc._replace(zones=tuple(zone for zone in marc.zones if not _names(zone, dropped, definitions)))
    for heading in headings.headings_of(theirs, definitions) if kept.is_authority else ():
        forms = [*headings.headings_of(marc, definitions), *headings.variants_of(marc, definitions)]
        if headings.heading_text(heading) not in map(headings.heading_text, forms):
            marc = with_zone_in_order(marc, _as_variant(heading, marc, definitions))
    for index in sorted(carriable_zones(kept, dropped).keys() & set(carried)):
        if theirs.zones[index] not in marc.zones:
            marc = with_zone_in_order(marc, theirs.zones[index])
    return marc


@transaction.atomic
def merge(kept: Record, dropped: Record, author: User | None, carried: Collection[int] | None = None) -> Merge:
    """Merge two records at the versions that the instances have. Raises `SaveRefused`, and then changes nothing."""
    formats = current_formats()
    rows.locked([kept.pk, dropped.pk])
    kept, dropped = editable(kept, kept.version), editable(dropped, dropped.version)
    if reason := merge_obstacle(kept, dropped):
        raise SaveRefused(reason)
    if carried is None:
        carried = [index for index, by_default in carriable_zones(kept, dropped).items() if by_default]
    marc, stamp = merged_content(kept, dropped, carried), Stamp(Reason.MERGED, author)
    check_savable(marc, kept, kept.mode, formats)
    done = Merge.objects.create(
        kept=kept, dropped=dropped, answered_by=kept, format_code=kept.format_code, number=dropped.number, author=author
    )
    Merge.objects.in_force().filter(answered_by=dropped).update(answered_by=kept)
    bin_locked([dropped], stamp)
    if same_content(marc, kept.marc):
        rows.derive_again([kept], formats)  # it is now found by the other's number too
    else:
        marc = with_computed_lengths(coded.marked_corrected(marc, formats[kept.format_code]))
        propagation.rewrite_linking([(kept, marc)], stamp, done.pk)
        MergeStep.objects.create(merge=done, record=kept, version=kept.version)
    moving = Propagation.objects.create(authority=kept, author=author, previous_document=dropped.document, merge=done)
    propagation.start(moving)
    return done


def _names(zone: Zone, other: Record, definitions: Definitions) -> bool:
    parts = parts_of(zone, definitions.link_zones.get(zone.tag))
    return any(part.number == other.number and part.table.names_authority == other.is_authority for part in parts)


def _has_link(marc: MarcRecord, tag: str, number: str, definitions: Definitions) -> bool:
    return any(
        part.number == number for zone in marc.tagged(tag) for part in parts_of(zone, definitions.link_zones[tag])
    )


def _as_variant(heading: Zone, authority: MarcRecord, definitions: Definitions) -> Zone:
    """A variant has no value at the coded positions that are reserved for headings."""
    record_type = definitions.record_type_of(authority.guide)
    pattern = record_type.variant_tag if record_type and record_type.variant_tag else heading.tag
    tag = "".join(own if wanted == "X" else wanted for wanted, own in zip(pattern, heading.tag, strict=True))
    table, subfields = definitions.zones.get(tag), []
    for code, value in heading.subfields:
        layout = definitions.layout(table.by_code.get(code)) if table else None
        for position in layout.positions if layout else ():
            if layout and position.transferred_only:
                value = coded.write(value, layout, position, "")
        subfields.append((code, value))
    return heading._replace(tag=tag, subfields=tuple(subfields))
