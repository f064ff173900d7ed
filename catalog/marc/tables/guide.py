"""Patterns that recognise a kind of record by its Guide, and write that kind into one."""

import re
from functools import lru_cache
from typing import NamedTuple, Self

from catalog.marc.record import GUIDE_LENGTH

_TERM = re.compile(r"(\d\d)=(\S+)")
_ANY = "*"


class GuidePattern(NamedTuple):
    """`07=3 08=m 09=0*`: each position takes any listed character (`#` a blank, `*` anything); the first is written."""

    terms: tuple[tuple[int, str], ...]

    @classmethod
    @lru_cache
    def parse(cls, text: str) -> Self:
        terms = []
        for word in text.split():
            match = _TERM.fullmatch(word)
            if not match or int(match[1]) >= GUIDE_LENGTH or match[2].startswith(_ANY):
                raise ValueError(word)
            terms.append((int(match[1]), match[2].replace("#", " ")))
        return cls(tuple(terms))

    def matches(self, guide: str) -> bool:
        for position, accepted in self.terms:
            if position >= len(guide) or (guide[position] not in accepted and _ANY not in accepted):
                return False
        return True

    def written_into(self, guide: str) -> str:
        characters = list(guide.ljust(GUIDE_LENGTH))
        for position, accepted in self.terms:
            if characters[position] not in accepted.replace(_ANY, ""):
                characters[position] = accepted[0]
        return "".join(characters)
