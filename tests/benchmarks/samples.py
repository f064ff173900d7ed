"""Real records, as many as are asked for."""

import os
from itertools import cycle, islice
from pathlib import Path

from catalog import exchange
from catalog.marc.record import IDENTIFIER_TAG

BIBLIOGRAPHIC = ("bnf-sample-bib-utf8.mrc", "bnf-sample-bib-iso5426.mrc")
AUTHORITIES = ("bnf-sample-auth-iso5426.mrc",)
INTERMARC = BIBLIOGRAPHIC + AUTHORITIES
MARC21 = ("gpo-legal-serials-utf8.mrc",)
SERIALS = ("sru-periodiques.xml",)


def real_records(names):
    files = [(Path(os.environ["BORDEREAU_CORPUS"]) / name).read_bytes() for name in names]
    return [entry.record for data in files for entry in exchange.read_bytes(data)]


def number_of(rank):
    return str(90_000_000 + rank)


def repeated_file(folder, names, count):
    """UTF-8 ISO 2709, which pymarc reads too: these files over and over, each record with a 001 of its own."""
    path = folder / f"{count}-{len(names)}-{names[0]}"
    if not path.exists():
        records = (_renumbered(marc, rank) for rank, marc in enumerate(islice(cycle(real_records(names)), count)))
        write_file(path, records)
    return path


def write_file(path, records):
    """The file takes its name once it is whole, since a later run may find it."""
    unfinished = path.with_suffix(".part")
    with unfinished.open("wb") as file:
        file.writelines(exchange.write(records, "iso2709", _fail))
    unfinished.rename(path)


def _renumbered(marc, rank):
    identifier = f"FRBNF{number_of(rank)}0"
    zones = [zone._replace(value=identifier) if zone.tag == IDENTIFIER_TAG else zone for zone in marc.zones]
    return marc._replace(zones=tuple(zones))


def _fail(marc, message):
    raise RuntimeError(message)
