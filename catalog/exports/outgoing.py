"""Stored records as they leave the catalogue: converted if a target is named, and rid of what no schema accepts."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.conversion import TARGETS, Conversion, ConversionContext, Omission, linked_records
from catalog.conversion.engine import convert_for_writing
from catalog.conversion.omissions import shown
from catalog.links.targets import records_by_number
from catalog.marc.record import MarcRecord, Zone, with_computed_lengths
from catalog.models import Record

_GUIDE_COPY = "000"  # the BnF's SRU service repeats the Guide of a nested analytic under this tag


class Dated(NamedTuple):
    marc: MarcRecord
    created_at: datetime
    updated_at: datetime


def outgoing(records: Sequence[Record], target: str = "") -> list[Conversion]:
    """Return one result for each record. `target` is a key of `TARGETS`, or empty to keep each record's format."""
    if not target:
        return [without_leftovers(record.marc) for record in records]
    results = converted([Dated(record.marc, record.created_at, record.updated_at) for record in records], target)
    return [replace(each, record=with_computed_lengths(each.record)) if each.record else each for each in results]


def converted(records: Sequence[Dated], target: str) -> list[Conversion]:
    """Leave the lengths in each new leader to whatever writes the file."""
    zone = timezone.get_current_timezone()
    linked = linked_records((record.marc for record in records), records_by_number)
    results = []
    for marc, created_at, updated_at in records:
        if marc.family == target:
            results.append(without_leftovers(marc))
        else:
            created, changed = created_at.astimezone(zone).date(), updated_at.astimezone(zone)
            context = ConversionContext(settings.LIBRARY_CODE, linked, created, changed)
            results.append(convert_for_writing(marc, TARGETS[target], context))
    return results


def without_leftovers(marc: MarcRecord) -> Conversion:
    for tag, _indicators, subfields, value in marc.zones:
        if not subfields and (value is None or tag == _GUIDE_COPY):
            break
    else:
        return Conversion(marc)
    reason = _("Zone vide ou copie du Guide, que les schémas d’échange refusent.")
    omissions = [
        Omission(zone.tag, [other.tag for other in marc.zones[: place + 1]].count(zone.tag), None, shown(zone), reason)
        for place, zone in enumerate(marc.zones)
        if _is_leftover(zone)
    ]
    return Conversion(marc._replace(zones=tuple(z for z in marc.zones if not _is_leftover(z))), tuple(omissions))


def _is_leftover(zone: Zone) -> bool:
    return not zone.subfields and (zone.value is None or zone.tag == _GUIDE_COPY)
