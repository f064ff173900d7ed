"""Findings on text that was garbled on its way into a record, each with the text that was meant."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from catalog.exchange.encodings import marc8
from catalog.exchange.encodings.charsets import ISO5426, MARC8, UTF8, WINDOWS, decode, shows_utf8, without_cesu8
from catalog.exchange.encodings.iso5426 import DEGREE_AS_RING
from catalog.exchange.encodings.plausibility import ANOMALY, oddness
from catalog.marc.findings import WARNING, Context, Correction, Finding
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.scope import Scope

# Windows-1252 as the web reads it: a byte that it leaves undefined is the control character of that number.
_WINDOWS_CHARACTERS = {byte: bytes([byte]).decode(WINDOWS, "ignore") or chr(byte) for byte in range(0x80, 0xA0)}
_TO_LATIN1 = {ord(character): byte for byte, character in _WINDOWS_CHARACTERS.items()}
_CONTINUATION = "[\x80-\xbf{}]".format("".join(_WINDOWS_CHARACTERS.values()))
_ESCAPED_BYTES = {0xDC00 + byte: _WINDOWS_CHARACTERS.get(byte, chr(byte)) for byte in range(0x80, 0x100)}

# Every record is searched for this, so it starts with one set of characters, which the search skips to.
_TRACE = re.compile(
    "[&\u030aÀ-Ùá-æèëðò](?:(?<=&)#[xX]|(?<=\u030a)|(?<=[a-z][À-Ù])|(?<=[Á-Èá-æè])[aeiouAEIOU]"
    f"|(?<=[Â-Ùâãá]){_CONTINUATION}|(?<=[ÏÐðò])[a-zA-Z]|(?<=ë).ì)"
).search
_LONGEST_QUOTE = 60


def damage_findings(record: MarcRecord, _scope: Scope, _context: Context) -> list[Finding]:
    traced = [
        text
        for zone in record.zones
        for _code, text in zone.subfields
        if ("&" in text or not text.isascii()) and _TRACE(text)
    ]
    return list(_findings(record, traced)) if traced else []


def _findings(record: MarcRecord, traced: list[str]) -> Iterator[Finding]:
    repairs: dict[str, Callable[[str], str]] = {
        "floatingRing": lambda text: text.replace(DEGREE_AS_RING, "°"),
        "characterReference": marc8.without_references,
    }
    if encoding := next(filter(None, map(_true_encoding, traced)), None):
        repairs["misreadEncoding"] = partial(_read_again, encoding=encoding)
    for code, repair in repairs.items():
        if any(repair(text) != text for text in traced):
            yield from filter(None, (_finding(code, repair, zone, index) for index, zone in enumerate(record.zones)))


def _finding(code: str, repair: Callable[[str], str], zone: Zone, zone_index: int) -> Finding | None:
    """One finding a zone, on its first damaged subfield. Its correction repairs them all."""
    repaired = tuple((subfield, repair(text)) for subfield, text in zone.subfields)
    for index, ((subfield, text), (_, meant)) in enumerate(zip(zone.subfields, repaired, strict=True)):
        if text != meant:
            start = next((place for place, pair in enumerate(zip(text, meant, strict=False)) if pair[0] != pair[1]), 0)
            start = max(text.rfind(" ", 0, start) + 1, start - _LONGEST_QUOTE // 2)
            return Finding(
                WARNING,
                code,
                zone_index=zone_index,
                subfield=subfield,
                subfield_index=index,
                value=_quote(text, start),
                detail=_quote(meant, start),
                correction=Correction(zone._replace(subfields=repaired)),
            )
    return None


def _quote(text: str, start: int) -> str:
    end = start + _LONGEST_QUOTE
    return f"{'…' if start else ''}{text[start:end]}{'…' if end < len(text) else ''}"


def _true_encoding(text: str) -> str | None:
    """The encoding that was taken for Windows-1252, if the text is plainly wrong as it stands and right in that one."""
    total, judged = oddness(text)
    if total < max(ANOMALY, judged):
        return None
    readings = {encoding: meant for encoding in (UTF8, MARC8, ISO5426) if (meant := _decoded(text, encoding))}
    if not readings:
        return None
    # Of two that look as good, the shorter has put its diacritics on letters.
    best = (
        UTF8 if UTF8 in readings else min(readings, key=lambda each: (oddness(readings[each])[0], len(readings[each])))
    )
    remaining, left = oddness(readings[best])
    is_right = best == UTF8 or 2 * remaining <= left
    return best if is_right and total - remaining >= ANOMALY else None


def _read_again(text: str, encoding: str) -> str:
    """Decode a zone of a record known to be misread. It takes less evidence, unless the zone was repaired."""
    meant = None if text.isascii() else _decoded(text, encoding)
    return meant if meant is not None and oddness(meant)[0] < oddness(text)[0] else text


def _decoded(text: str, encoding: str) -> str | None:
    with suppress(UnicodeError):
        data = text.translate(_TO_LATIN1).encode("latin-1")
        if encoding != UTF8:
            return decode(data, encoding)
        if shows_utf8(data):  # a byte that is not UTF-8 stays the character that it is now
            return without_cesu8(data).decode(UTF8, "surrogateescape").translate(_ESCAPED_BYTES)
    return None
