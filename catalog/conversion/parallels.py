"""Finds which zones are the same data in two scripts, and links their fields as MARC 21 does, through 880."""

from collections.abc import Sequence
from itertools import zip_longest

from catalog.conversion.table import code_lists, rules_by_tag
from catalog.marc.parallel import is_non_latin
from catalog.marc.record import CODED_SUBFIELD, Zone
from catalog.marc.scripts import LATIN, is_mostly_non_latin, script_of

_ALTERNATE_TAG = "880"
_LINKAGE = "6"
_AUTHORITY_NUMBER = "3"
_SCRIPT, _TRANSLITERATION, _LANGUAGE = slice(4, 5), slice(5, 6), slice(6, 9)
_LATIN_CODE = "b"
_RIGHT_TO_LEFT = ("Arab", "Hebr", "Syrc")


def find_twins(zones: Sequence[Zone]) -> dict[int, int]:
    """The index of each Latin zone that has a twin in the original script -> the index of that twin."""
    twins: dict[int, int] = {}
    originals = {index for index, zone in enumerate(zones) if _is_original(zone)}
    for original in sorted(originals):
        candidates = [
            index
            for index, zone in enumerate(zones)
            if index not in twins and index not in originals and _may_pair(zone, zones[original])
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
    """The text has the last word, since real `$w` are sometimes copied from the twin."""
    is_declared = _coded(zone, _SCRIPT) not in ("", _LATIN_CODE) and not _coded(zone, _TRANSLITERATION)
    return is_non_latin(zone) or (is_declared and _script(zone) != LATIN)


def _may_pair(latin: Zone, original: Zone) -> bool:
    if latin.tag != original.tag or latin.first(_AUTHORITY_NUMBER) != original.first(_AUTHORITY_NUMBER):
        return False
    if latin.first(_AUTHORITY_NUMBER) or any(rule.parallel_only for rule in rules_by_tag().get(latin.tag, ())):
        return True
    languages = {_coded(latin, _LANGUAGE), _coded(original, _LANGUAGE)} - {""}
    return bool(_coded(latin, _TRANSLITERATION)) and len(languages) < 2


def _script(zone: Zone) -> str:
    """Of the letters that are not Latin, since even a Chinese title says « Texte imprimé »."""
    letters = (letter for _, value in zone.subfields for letter in value if is_mostly_non_latin(letter))
    return script_of("".join(letters)) or LATIN


def link(latin: list[Zone], original: list[Zone], number: int) -> list[Zone]:
    """Both sets of fields, tied by `$6` from occurrence `number` on."""
    fields = []
    for occurrence, (regular, alternate) in enumerate(zip_longest(latin, original), number):
        if regular is None or alternate is None:
            fields.append(regular or alternate)
            continue
        script = _script(alternate)
        suffix = "" if script == LATIN else "/" + code_lists()["script"].get(script, script)
        suffix += "/r" if script in _RIGHT_TO_LEFT else ""
        fields.append(_with_linkage(regular, f"{_ALTERNATE_TAG}-{occurrence:02d}"))
        fields.append(_with_linkage(alternate, f"{regular.tag}-{occurrence:02d}{suffix}")._replace(tag=_ALTERNATE_TAG))
    return fields


def next_occurrence(fields: list[Zone]) -> int:
    return 1 + sum(field.tag == _ALTERNATE_TAG for field in fields)


def _with_linkage(field: Zone, linkage: str) -> Zone:
    return field._replace(subfields=((_LINKAGE, linkage), *field.subfields))
