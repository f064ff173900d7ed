"""MarcEdit's mnemonic text: `=245  10$aTitle`, with a backslash for a blank and `{dollar}` for a dollar sign."""

import re
from collections.abc import Iterator
from contextlib import suppress

from catalog.exchange import structure
from catalog.exchange.encodings import marc8
from catalog.exchange.errors import (
    BadRecord,
    TextError,
    dollar_read_as_mark,
    quoted,
    second_guide,
    text_outside_subfields,
)
from catalog.exchange.source import FoundRecord, InputFile, Outcome
from catalog.exchange.text import line_file
from catalog.exchange.translation import gettext as _
from catalog.marc import mnemonics
from catalog.marc.record import GUIDE_TAG, Zone, is_control_tag

_LINE = re.compile(r"\s*=(\w{3})(?:[ \xa0]{1,2}|\t|$)(.*)", re.DOTALL)
# Some tools do not escape a dollar sign: `$c$25`, `$aPrice $25.00`.
_PRICE = re.compile(r"(?<=\$[a-z])\$\d[\d.,]*|\$\d[\d,]*\.\d\d(?![\d\\])")
_OTHER_SCRIPT = re.compile(r"\x1b[gbp($,][\x1b -~]*?(?:\x1bs|\x1b\(B|\Z)")


def read(source: InputFile) -> Iterator[Outcome]:
    source.syntax = "mrk"
    return line_file.read(source, _SYNTAX)


def is_zone(line: str) -> bool:
    return bool(_LINE.fullmatch(line))


def _record(lines: list[line_file.Line]) -> FoundRecord:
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
    if is_control_tag(tag) or ("$" not in content and structure.is_lettered_control_zone(tag, content)):
        return Zone(tag, value=_decoded(content.replace("\\", " "), warnings))
    indicators, *parts = content.split("$")
    if len(indicators.rstrip()) > 2 and not parts:
        raise text_outside_subfields(tag, indicators)
    if price := _PRICE.search(content):
        warnings.append(dollar_read_as_mark(tag, price[0]))
    indicators = structure.indicators_in(tag, indicators[:2] + indicators[2:].rstrip(), warnings).replace("\\", " ")
    return Zone(tag, indicators, tuple((part[:1], _decoded(part[1:], warnings)) for part in parts))


def _decoded(text: str, warnings: list[str]) -> str:
    if "{" not in text:
        return text
    unknown: list[str] = []
    text = mnemonics.decoded(text, unknown)
    for name in unknown:
        warnings.append(_("Le code MarcEdit %(name)s est inconnu ; il est gardé tel quel.") % {"name": name})
    return _OTHER_SCRIPT.sub(_from_marc8, text)


def _from_marc8(match: re.Match[str]) -> str:
    """MarcEdit leaves superscripts and other scripts as MARC-8 has them: `m{esc}p2{esc}s`."""
    with suppress(UnicodeDecodeError):
        return marc8.decode(match[0].encode())
    return match[0]


_SYNTAX = line_file.LineSyntax(
    guide=re.compile(rb"\s*=(?:LDR|000\s+\d{5})"),
    identifier=re.compile(rb"\s*=001"),
    zone=re.compile(rb"\s*=\w|.*\$\w"),
    parse=_record,
)
