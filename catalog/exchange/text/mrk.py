"""MarcEdit's mnemonic text: `=245  10$aTitle`, with a backslash for a blank and `{dollar}` for a dollar sign."""

import re
import unicodedata
from collections.abc import Iterator
from html.entities import html5

from catalog.exchange import structure
from catalog.exchange.errors import (
    BadRecord,
    TextError,
    dollar_read_as_mark,
    quoted,
    second_guide,
    text_outside_subfields,
)
from catalog.exchange.source import Found, Outcome, Source
from catalog.exchange.text import line_file
from catalog.exchange.translation import gettext as _
from catalog.marc.record import GUIDE_TAG, Zone, is_control_tag

_LINE = re.compile(r"\s*=(\w{3})(?:[ \xa0]{1,2}|\t|$)(.*)", re.DOTALL)
_MNEMONIC = re.compile(r"\{(U\+[0-9A-Fa-f]{4}|\w{2,10})\}")
# Some tools do not escape a dollar sign: `$c$25`, `$aPrice $25.00`.
_PRICE = re.compile(r"(?<=\$[a-z])\$\d[\d.,]*|\$\d[\d,]*\.\d\d(?![\d\\])")
# As in MARC-8, a diacritic is named before its letter.
_DIACRITICS = {
    "grave": "\u0300", "acute": "\u0301", "circ": "\u0302", "tilde": "\u0303", "macr": "\u0304", "breve": "\u0306",
    "dot": "\u0307", "uml": "\u0308", "diaer": "\u0308", "ring": "\u030a", "dblac": "\u030b", "caron": "\u030c",
    "dotb": "\u0323", "ringb": "\u0325", "cedil": "\u0327", "ogon": "\u0328", "under": "\u0332",
    "llig": "\ufe20", "rlig": "\ufe21",
}  # fmt: skip
_ACCENTED = re.compile(r"((?:\{(?:%s)\}){1,4})([^{]|\{\w+\})" % "|".join(_DIACRITICS))  # noqa: UP031
# The other names are those of HTML.
_CHARACTERS = {
    "blank": " ", "esc": "\x1b", "phono": "℗", "softsign": "ʹ", "hardsign": "ʺ", "mlrhring": "ʼ", "mllhring": "ʻ",
}  # fmt: skip


def read(source: Source) -> Iterator[Outcome]:
    source.syntax = "mrk"
    return line_file.read(source, _SYNTAX)


def is_zone(line: str) -> bool:
    return bool(_LINE.fullmatch(line))


def _record(lines: list[line_file.Line]) -> Found:
    warnings: list[str] = []
    guide, zones = parse(lines, warnings)
    return structure.checked(guide, zones, warnings)


def parse(lines: list[line_file.Line], warnings: list[str]) -> tuple[str, list[Zone]]:
    guide = ""
    zones = []
    for number, line in lines:
        if not (match := _LINE.fullmatch(line)):
            reason = _("« %(text)s » ne commence pas par « = » et une étiquette.")
            raise TextError(number, reason % {"text": quoted(line)})
        tag, content = match.groups()
        try:
            if tag == GUIDE_TAG and guide:
                raise second_guide()
            if tag == GUIDE_TAG or (tag == "000" and not guide):
                guide = structure.whole_guide(content.replace("\\", " "), warnings)
            else:
                zones.append(_zone(tag, content, warnings))
        except BadRecord as problem:
            raise TextError(number, str(problem)) from None
    return guide, zones


def _zone(tag: str, content: str, warnings: list[str]) -> Zone:
    if is_control_tag(tag):
        return Zone(tag, value=_decoded(content.replace("\\", " "), warnings))
    indicators, *parts = content.split("$")
    if len(indicators.rstrip()) > 2:
        raise text_outside_subfields(tag, indicators)
    if price := _PRICE.search(content):
        warnings.append(dollar_read_as_mark(tag, price[0]))
    indicators = structure.padded_indicators(tag, indicators[:1], indicators[1:2], warnings).replace("\\", " ")
    return Zone(tag, indicators, tuple((part[:1], _decoded(part[1:], warnings)) for part in parts))


def _decoded(text: str, warnings: list[str]) -> str:
    if "{" not in text:
        return text

    def character(match: re.Match[str]) -> str:
        name = match[1]
        if name.startswith("U+"):
            return chr(int(name[2:], 16))
        if known := name not in _DIACRITICS and (_CHARACTERS.get(name) or html5.get(f"{name};")):
            return known
        warnings.append(_("Le code MarcEdit %(name)s est inconnu ; il est gardé tel quel.") % {"name": match[0]})
        return match[0]

    def accented(match: re.Match[str]) -> str:
        marks = "".join(_DIACRITICS[name] for name in _MNEMONIC.findall(match[1]))
        return unicodedata.normalize("NFC", _MNEMONIC.sub(character, match[2]) + marks)

    return _MNEMONIC.sub(character, _ACCENTED.sub(accented, text))


_SYNTAX = line_file.LineSyntax(
    guide=re.compile(rb"\s*=(?:LDR|000\s+\d{5})"),
    identifier=re.compile(rb"\s*=001"),
    zone=re.compile(rb"\s*=\w|.*\$\w"),
    parse=_record,
)
