"""Records in the catalogue, for tests."""

from catalog.models import Record
from catalog.records.saving import create_record, create_records, update_record
from tests.sample_records import authority, record, zone

NUMBER = "12345678"
HEADING = "110 ## $w 20..b..... $a Buda musique"
NEW_HEADING = "110 ## $w 20..b..... $a Buda records"
LINK = f"730 ## $3 {NUMBER} $w 20..b..... $a Buda musique $4 3250"
NEW_LINK = f"730 ## $3 {NUMBER} $w 20..b..... $a Buda records $4 3250"


def serial(*lines, title="Revue"):
    """A periodical with no error of its own."""
    return record("008 920131d#1991#1995############frfre#pq##b######", f"245 1# $a {title}", *lines)


def store(marc, author=None, **options):
    return create_record(marc, author=author, **options)


def store_authority(*lines, number=NUMBER, **options):
    return store(authority(number, *(lines or [HEADING]), **options), imported=True)


def store_linked(count, link=LINK):
    marcs = [serial(link, title=f"Revue {rank}") for rank in range(1, count + 1)]
    return [stored.record for stored in create_records(marcs, author=None)]


def with_zone(marc, line):
    """`marc` with this line in place of the first zone of its tag, or else at the end."""
    new, zones = zone(line), list(marc.zones)
    place = next((index for index, each in enumerate(zones) if each.tag == new.tag), len(zones))
    zones[place : place + 1] = [new]
    return marc._replace(zones=tuple(zones))


def edit(stored, line, author=None):
    current = fresh(stored)
    return update_record(current, with_zone(current.marc, line), author=author, base_version=current.version)


def fresh(stored):
    return Record.objects.get(pk=stored.pk)
