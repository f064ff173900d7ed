"""Finds the words that filing skips: those before a filing bar or, where there is none, an opening article."""

import re
from typing import NamedTuple

import regex

from catalog.conversion.parallels import declared_language, is_transliterated
from catalog.conversion.source import SourceRecord
from catalog.marc import articles
from catalog.marc.record import FILING_BAR, Zone

_NAME_TAGS = frozenset(("100", "600", "607", "700"))
_BAR = re.escape(FILING_BAR)
_FIRST = regex.compile(rf"{_BAR}(?=\S)")
# Before a word (`La |Mora`, `L'|arbre`), or after an opening article that is joined to it (`Al-|Kitāb`, `Ha|sidrah`).
_UNMISTAKABLE = regex.compile(
    rf"(?<=^|[\s'’]|^\p{{L}}{{1,3}}-){_BAR}(?=[^\s{_BAR}])|(?<=^[\p{{L}}\p{{M}}]{{1,3}}){_BAR}(?=[\p{{Ll}}\p{{Lo}}])"
)


class Unbarred(NamedTuple):
    text: str
    openings: tuple[str, ...] = ()  # for each bar, the text before it


def without_bars(text: str, *, is_prose: bool) -> Unbarred:
    """In a title or a name the first `|` is a filing bar. Prose has one only where it quotes a title."""
    if FILING_BAR not in text:
        return Unbarred(text)
    places = {bar.start() for bar in _UNMISTAKABLE.finditer(text)}
    if not is_prose and (first := _FIRST.search(text)):
        places.add(first.start())
    kept = "".join(character for place, character in enumerate(text) if place not in places)
    return Unbarred(kept, tuple(text[:place] for place in sorted(places)))


def opening_article(title: str, zone: Zone, source: SourceRecord) -> str:
    """Return the article that opens a title with no filing bar, as the BnF's SRU service sends them all."""
    language = declared_language(zone) or source.language
    names = (each.first("a") or "" for each in source.record.zones if each.tag in _NAME_TAGS)
    return articles.opening_article(title, language, is_transliterated(zone), names)
