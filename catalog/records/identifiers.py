"""Local 001s, and the rule that a 001 or an authority number names one live record. Call inside a transaction."""

from django.utils.translation import gettext as _

from catalog.links.linking import is_linked
from catalog.marc.headings import authority_number
from catalog.marc.links.numbers import MOST_PARTS, part_identifier, part_rank, record_number
from catalog.marc.record import IDENTIFIER_TAG, MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions
from catalog.models import Link, LocalCounter, Record
from catalog.models.keys import key
from catalog.records.refusals import SaveRefused

PREFIX = "LOCAL"
# Eight digits, as at the BnF, whose own numbers start with 1 to 4.
_SERIES = {False: ("bibliographic", 80_000_000), True: ("authority", 90_000_000)}


def with_identifier(marc: MarcRecord, identifier: str) -> MarcRecord:
    """Fill the empty 001, or add one before the first zone with a later tag."""
    zones = list(marc.zones)
    tags = [zone.tag for zone in zones]
    if IDENTIFIER_TAG in tags:
        zones[tags.index(IDENTIFIER_TAG)] = Zone(IDENTIFIER_TAG, value=identifier)
    else:
        place = next((index for index, tag in enumerate(tags) if tag > IDENTIFIER_TAG), len(zones))
        zones.insert(place, Zone(IDENTIFIER_TAG, value=identifier))
    return marc._replace(zones=tuple(zones))


def next_identifier(is_authority: bool) -> str:
    counter = _locked_counter(is_authority)
    counter.last += 1
    while _in_use(str(counter.last)):
        counter.last += 1
    counter.save(update_fields=["last"])
    return f"{PREFIX}{counter.last}"


def next_part_identifier(stem: str) -> str:
    """The 001 of a host's next analytic. Those in the bin keep their rank."""
    _locked_counter(False)
    taken = Record.objects.filter(identifier__gte=stem, identifier__lte=f"{stem}999999X")
    rank = max(map(part_rank, taken.values_list("identifier", flat=True)), default=0) + 1
    if rank > MOST_PARTS:
        raise SaveRefused(_("Une notice ne peut pas avoir plus de %(count)d analytiques.") % {"count": MOST_PARTS})
    return part_identifier(stem, rank)


def _locked_counter(is_authority: bool) -> LocalCounter:
    series, start = _SERIES[is_authority]
    return LocalCounter.objects.select_for_update().get_or_create(series=series, defaults={"last": start})[0]


def _in_use(number: str) -> bool:
    """Say whether the number is taken, even by a binned record or by a link to a record that the catalogue lacks."""
    return (
        Record.objects.filter(identifier=PREFIX + number).exists()
        or Record.objects.filter(number=number).exists()
        or Link.objects.filter(number=number).exists()
    )


def claim_identifier(marc: MarcRecord, stored: Record | None = None) -> None:
    """Refuse a 001 or a number that another live record has, and a new number for an authority in use."""
    identifier = key(marc.bare_identifier)
    number = key(authority_number(marc)) if marc.is_authority else ""
    if stored and (stored.identifier, stored.format_code) == (identifier, marc.format_code):
        return
    is_renumbered = stored and (stored.number, stored.format_code) != (number, marc.format_code)
    if stored and stored.is_authority and is_renumbered and is_linked(stored):
        message = _(
            "Des notices sont liées à cette autorité par son numéro %(number)s : il ne peut pas changer. "
            "Rétablissez la zone 001 et le type de la notice."
        )
        raise SaveRefused(message % {"number": stored.number})
    _locked_counter(marc.is_authority)  # two saves that want one 001 take turns
    others = Record.objects.live().filter(format_code=marc.format_code).exclude(pk=stored.pk if stored else 0)
    if identifier and (other := next(iter(others.filter(identifier=identifier)[:1]), None)):
        message = _("L’identifiant %(identifier)s (zone 001) est déjà celui de la notice « %(title)s ».")
        raise SaveRefused(message % {"identifier": identifier, "title": other})
    if number and (other := next(iter(others.filter(is_authority=True, number=number)[:1]), None)):
        message = _("Le numéro %(number)s (zone 001) est déjà celui de l’autorité « %(title)s ».")
        raise SaveRefused(message % {"number": number, "title": other})


def keep_linked_number(marc: MarcRecord, stored: Record, definitions: Definitions) -> None:
    """Refuse a new number for a bibliographic record that others name, since their links would lead nowhere."""
    is_renumbered = marc.identifier and key(record_number(marc, definitions)) != stored.number
    if is_renumbered and not stored.is_authority and is_linked(stored):
        message = _(
            "Des notices sont liées à celle-ci par son numéro %(number)s : il ne peut pas changer. "
            "Rétablissez la zone 001 et le type de la notice."
        )
        raise SaveRefused(message % {"number": stored.number})
