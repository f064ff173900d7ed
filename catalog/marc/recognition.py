"""What a record shows itself to be. This comes before any table, since it says which tables apply."""

import re
from collections.abc import Sequence
from functools import lru_cache

from catalog.marc.record import FAMILIES, INTERMARC, MARC21, UNIMARC, Zone, without_lengths

HOLDINGS, CLASSIFICATION, COMMUNITY = "holdings", "classification", "community"

_LETTERED = (MARC21, UNIMARC)  # these have a letter for the type of record where INTERMARC has a status digit
_DECLARED_WEIGHT = 6
_CLEAR_LEAD = 2
_DECLARED_NAMES = {
    "intermarc": INTERMARC,
    "interxmarc": INTERMARC,
    "marc21": MARC21,
    "usmarc": MARC21,
    UNIMARC: UNIMARC,
}
_OTHER_KINDS = {**dict.fromkeys("uvxy", HOLDINGS), "w": CLASSIFICATION, "q": COMMUNITY}
_TYPE_OF_RECORD = 6

# A position of the Guide, what may stand there, the formats in which it does, and how much that tells.
_GUIDE_SIGNS = [
    (position, re.compile(pattern).match, formats, weight)
    for position, pattern, formats, weight in [
        (6, r"\d", (INTERMARC,), 4),
        (6, r"[a-zA-Z]", _LETTERED, 3),
        (7, r"[ #^1-4][acdms]", (INTERMARC,), 2),
        (7, r"[abcdims]", _LETTERED, 2),
        (7, r"[acims][012]", (UNIMARC,), 2),
        (9, r"a", (MARC21,), 1),
        (20, r"45[a-z][^0]", (INTERMARC,), 2),
        (20, r"45.0", (MARC21,), 2),
        (20, r"450[ #^]", (UNIMARC,), 2),
    ]
]
_MARC21_FIXED_DATA_LENGTH = 40
# UNIMARC's general processing data, bibliographic or authority: a date, codes, and the language of cataloguing.
_PROCESSING_DATA = re.compile(r"[\d ]{8}(?:[a-z|].{13}[a-z]{3}.{3,11}|[acx][a-z]{3}.[\d -]{2}.{0,10})")
_CODED_DATA = re.compile(r"[.\d ]{2}..[a-z\d].[a-z. ]{4}")  # INTERMARC's `$w`, with its script


def likely_formats(guide: str, zones: Sequence[Zone], declared: str = "") -> list[str]:
    """Return the one format that the record clearly shows, or else those among which it leaves a doubt.

    No single sign decides, because other tools write over the end of the Guide, and a short record lacks most zones.
    """
    scores = _guide_scores(without_lengths(guide)).copy()
    _weigh_zones({zone.tag: zone for zone in zones}, scores)
    if declared:
        declared = re.sub(r"[\s_-]", "", declared.lower())
        for start, name in _DECLARED_NAMES.items():
            scores[name] += _DECLARED_WEIGHT * declared.startswith(start)
    best = max(scores.values())
    return [name for name, score in scores.items() if best - score < _CLEAR_LEAD]


@lru_cache(maxsize=500)
def _guide_scores(guide: str) -> dict[str, int]:
    scores = dict.fromkeys((*FAMILIES, UNIMARC), 0)
    for position, matches, formats, weight in _GUIDE_SIGNS:
        if matches(guide, position):
            for name in formats:
                scores[name] += weight
    return scores


def _weigh_zones(by_tag: dict[str, Zone], scores: dict[str, int]) -> None:
    if "008" in by_tag:
        scores[UNIMARC] -= 1
        scores[MARC21] += 3 * (len(by_tag["008"].value or "") == _MARC21_FIXED_DATA_LENGTH)
    if "245" in by_tag:
        scores[UNIMARC] -= 2
    elif "200" in by_tag:
        scores[UNIMARC] += 4
    if "801" in by_tag:
        scores[UNIMARC] += 2
    if heading := by_tag.get("100") or by_tag.get("110"):
        scores[UNIMARC] += 6 * bool(_PROCESSING_DATA.fullmatch(heading.first("a") or ""))
        scores[INTERMARC] += 2 * bool(_CODED_DATA.fullmatch(heading.first("w") or ""))


def other_kind(guide: str) -> str | None:
    """Return the kind of a MARC 21 record that is neither bibliographic nor an authority."""
    return _OTHER_KINDS.get(guide[_TYPE_OF_RECORD])


def has_lettered_type(guide: str) -> bool:
    """Say whether Guide/06 is a letter, as in MARC 21 and UNIMARC. INTERMARC has a digit there."""
    return guide[_TYPE_OF_RECORD].isalpha()


def looks_like_marc21(guide: str, zones: Sequence[Zone]) -> bool:
    """Say whether the record clearly shows MARC 21. This is quick for one that is plainly INTERMARC."""
    return has_lettered_type(guide) and likely_formats(guide, zones) == [MARC21]
