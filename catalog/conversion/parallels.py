"""Finds which zones are the same data in two scripts."""

from collections.abc import Sequence
from itertools import pairwise

import regex

from catalog.conversion.table import Rules
from catalog.marc.parallel import is_non_latin
from catalog.marc.record import CODED_SUBFIELD, Zone
from catalog.marc.scripts import LATIN, script_of

_AUTHORITY_NUMBER = "3"
_SCRIPT, _TRANSLITERATION, _LANGUAGE = slice(4, 5), slice(5, 6), slice(6, 9)
_LATIN_CODE = "b"
_LATIN_LETTERS = regex.compile(r"\p{Script=Latin}+")


def find_twins(zones: Sequence[Zone], rules: Rules) -> dict[int, int]:
    """Map the index of each Latin zone to that of its twin in the original script. The zones are in tag order."""
    twins: dict[int, int] = {}
    repeated = {zone.tag for zone, following in pairwise(zones) if zone.tag == following.tag}
    originals = {index for index, zone in enumerate(zones) if zone.tag in repeated and _is_original(zone)}
    for original in sorted(originals):
        candidates = [
            index
            for index, zone in enumerate(zones)
            if index not in twins and index not in originals and _may_pair(zone, zones[original], rules)
        ]
        if candidates:
            twins[_likeliest(candidates, original, zones, originals)] = original
    return twins


def _likeliest(candidates: list[int], original: int, zones: Sequence[Zone], originals: set[int]) -> int:
    """Pairs are written Latin first, either one after the other or all the Latin forms and then all the others."""
    start = original
    while start - 1 in originals:
        start -= 1
    end = original
    while end + 1 in originals and zones[end + 1].tag == zones[original].tag:
        end += 1
    before = [index for index in candidates if index < start]
    return before[-(end - original + 1) :][0] if before else candidates[0]


def _coded(zone: Zone, position: slice) -> str:
    return (zone.first(CODED_SUBFIELD) or "")[position].strip(". #")


def _is_original(zone: Zone) -> bool:
    """Say whether the zone is in its original script. Its text decides, since `$w` may be copied from the twin."""
    is_declared = _coded(zone, _SCRIPT) not in ("", _LATIN_CODE) and not _coded(zone, _TRANSLITERATION)
    return is_non_latin(zone) or (is_declared and original_script(zone) != LATIN)


def _may_pair(latin: Zone, original: Zone, rules: Rules) -> bool:
    if latin.tag != original.tag or latin.first(_AUTHORITY_NUMBER) != original.first(_AUTHORITY_NUMBER):
        return False
    if latin.first(_AUTHORITY_NUMBER) or any(rule.parallel_only for rule in rules.by_tag.get(latin.tag, ())):
        return True
    languages = {_coded(latin, _LANGUAGE), _coded(original, _LANGUAGE)} - {""}
    return bool(_coded(latin, _TRANSLITERATION)) and len(languages) < 2


def original_script(zone: Zone) -> str:
    """Return the script of the letters that are not Latin, since even a Chinese title says « Texte imprimé »."""
    return script_of(_LATIN_LETTERS.sub("", "".join([value for _code, value in zone.subfields]))) or LATIN


def declared_language(zone: Zone) -> str:
    return _coded(zone, _LANGUAGE)


def is_transliterated(zone: Zone) -> bool:
    return bool(_coded(zone, _TRANSLITERATION))
