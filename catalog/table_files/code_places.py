"""Finds the code lists in use at the places that a file names, such as `B 700 710 $4; A 008/14-16`."""

import re
from collections.abc import Iterator

from catalog.marc.record import INTERMARC
from catalog.marc.tables.definitions import Definitions, Formats

_PLACE = re.compile(r"(?P<tags>(?:\d{3}(?:-\d{3})? ?)*)(?:\$(?P<subfield>\w))?(?:/(?P<position>\d{1,4})(?:-\d{1,4})?)?")


def lists_used_at(places: str, formats: Formats) -> set[str]:
    """The places are INTERMARC's. A stands for authorities, and B or no letter for bibliographic records."""
    names: set[str] = set()
    bibliographic = formats[INTERMARC]
    for section in map(str.strip, places.split(";")):
        definitions = bibliographic.authorities if section.startswith("A ") else bibliographic
        for text in section.removeprefix("A ").removeprefix("B ").split(","):
            if definitions and (place := _PLACE.fullmatch(text.strip())):
                names.update(_lists_at(place, definitions))
    return names - {""}


def _lists_at(place: re.Match[str], definitions: Definitions) -> Iterator[str]:
    code, position = place["subfield"], place["position"]
    ranges = [(word[:3], word[-3:]) for word in place["tags"].split()] or [(f"${code}", f"${code}")]
    for tag, table in definitions.zones.items():
        if not any(first <= tag <= last for first, last in ranges):
            continue
        row = table.by_code.get(code) if code else table
        if row and position:
            yield from (each.code_list for each in row.positions if each.start == int(position))
        elif row:
            yield getattr(row, "code_list", "")
