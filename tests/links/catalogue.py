"""Invented authorities and records that link to one another."""

from catalog.definitions.shipped import shipped_definitions
from catalog.exchange.text.lines import zone_line
from catalog.marc.new_records import with_types
from tests.sample_records import ORG_GUIDE, PER_GUIDE, record
from tests.stored import fresh, store

DATES = "008 920131c#1991#9999############frfre#pq##b######"


def held_authority(number, kind, *lines, usage="0"):
    guide = with_types(ORG_GUIDE, shipped_definitions()["intermarc-authority"], None, kind)
    coded = f"008 {'920131':#<61}{usage}###"
    return store(record(f"001 FRBNF{number}0", coded, *lines, guide=guide), imported=True)


def described(number, title, *lines, kind="PER"):
    guide = with_types(PER_GUIDE, shipped_definitions()["intermarc"], None, kind)
    identifier = [f"001 FRBNF{number}0000000"] if number else []
    return record(*identifier, *sorted([DATES, f"245 1# $a {title}", *lines], key=lambda line: line[:3]), guide=guide)


def held(number, title, *lines, kind="PER"):
    return store(described(number, title, *lines, kind=kind), imported=True)


def rameau():
    return {
        "legends": held_authority("11000001", "RAM", "166 ## $w ....b..... $a Légendes"),
        "history": held_authority("11000002", "RAM", "166 ## $w ....b..... $a Histoire"),
        "brittany": held_authority("11000003", "RAM", "167 ## $w ....b..... $a Bretagne $g France"),
        "period": held_authority("11000004", "RAM", "168 ## $w ....b..... $a +* 0500......- 1500......+:Moyen âge:"),
    }


def lines(stored, *tags):
    return [zone_line(zone) for zone in fresh(stored).marc.zones if zone.tag in tags]
