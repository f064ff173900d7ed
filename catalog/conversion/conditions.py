"""Tests the `when` of a rule."""

import re
from collections.abc import Collection
from functools import cache, lru_cache

from catalog.conversion.omissions import Ledger
from catalog.conversion.source import SourceRecord
from catalog.conversion.table import Condition
from catalog.marc.coded import span


def holds_for_zone(when: Condition, ledger: Ledger, source: SourceRecord, made: Collection[str]) -> bool:
    """`made` holds the tags of the fields made so far."""
    zone = ledger.zone
    tested = bool(when.ind1) + bool(when.ind2)
    if tested and len(indicators_read(when.ind1, when.ind2, zone.indicators)) < tested:
        return False
    if when.has or when.lacks:
        codes = {code for code, value in zone.subfields if value.strip()}
        if (when.has and codes.isdisjoint(when.has)) or not codes.isdisjoint(when.lacks):
            return False
    if when.matches and not _all_match(when.matches[3:], zone.values(when.matches[1])[:1]):
        return False
    if (when.final and not ledger.final) or (when.first and ledger.occurrence > 1):
        return False
    return (not when.guide or when.guide_pattern.matches(source.record.guide)) and holds_for_record(when, source, made)


def holds_for_record(when: Condition, source: SourceRecord, made: Collection[str] = ()) -> bool:
    return not (
        (when.with_zone and _tags(when.with_zone).isdisjoint(source.tags))
        or (when.without_zone and not _tags(when.without_zone).isdisjoint(source.tags))
        or (when.with_field and _tags(when.with_field).isdisjoint(made))
        or (when.without_field and not _tags(when.without_field).isdisjoint(made))
        or (when.says and not _says(when.says, source))
    )


@lru_cache(1000)
def indicators_read(ind1: str, ind2: str, indicators: str) -> frozenset[int]:
    """Return the numbers of the indicators that have one of the accepted values."""
    tests = zip((1, 2), indicators.replace(" ", "#"), (ind1, ind2), strict=False)
    return frozenset(number for number, value, accepted in tests if value in accepted)


def _says(statement: str, source: SourceRecord) -> bool:
    """`051$a spw` is about every value of a subfield, and `009c/01 d` about a position."""
    place, _blank, pattern = statement.partition(" ")
    name, slash, position = place.partition("/")
    return _all_match(
        pattern, [source.coded.get(name, "")[span(position)]] if slash else source.values(*place.split("$"))
    )


def _all_match(pattern: str, values: list[str]) -> bool:
    return bool(values) and all(re.fullmatch(pattern, value.strip()) for value in values)


@cache
def _tags(listed: str) -> frozenset[str]:
    patterns = [tag.rstrip("X") for tag in listed.split()]
    return frozenset(tag for tag in map("{:03d}".format, range(1000)) if tag.startswith(tuple(patterns)))
