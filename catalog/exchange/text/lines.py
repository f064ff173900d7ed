"""A record as text, one zone a line: `753 15 $a Titre $w ....b.fre.`. Any record reads back exactly."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.exchange import limits, structure
from catalog.exchange.errors import BadRecord, TextError, second_guide, skipped_text
from catalog.exchange.source import FoundRecord, InputFile, Outcome
from catalog.exchange.text import escapes, line_file, mrk
from catalog.exchange.text.line_zone import GAP, Dialect, parse_zone
from catalog.exchange.translation import gettext as _
from catalog.marc.record import CODED_SUBFIELD, GUIDE_LENGTH, IDENTIFIER_TAG, MarcRecord, Zone, is_control_tag

__all__ = ["ParsedText", "TextError", "parse_record", "record_text", "zone_line"]

_GUIDE_LABEL = "000"
_GUIDE_LABELS = r"000|LDR(?!.*\$)|LEADER|(?i:guide)(?=\s+[\d#]{5}[a-z])"
_BARE_GUIDE = r"\d{5}[ -~]{5}22\d{5}[ -~]{3}45[ -~]{0,2}\s*$"
_GUIDE_LINE = re.compile(rf"[{GAP}]*(?:{_GUIDE_LABELS})(?:[{GAP}]|$)(?P<labelled>.*)|(?={_BARE_GUIDE})", re.S)
_COUNT = r"[1-9]\d\d [A-Za-z]{3}"  # `150 notices`
_LOOKS_LIKE_ZONE = rf"\s*(?:(?!{_COUNT})\d{{3}}(?!\d)|\{{\w{{3}}\}}|[A-Za-z0-9]{{3}} (?:[#\d{{]|..$))|.*\$\w"
_ALIGNED_LINE = re.compile(rf"(?:{_GUIDE_LABEL}|{IDENTIFIER_TAG}) {{4}}(?=\S| {{5}}\S)")
_AFTER_FIRST_CODE = re.compile(rf"\d{{3}} .. \$[^{CODED_SUBFIELD}](.)")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"  # what web pages and word processors leave at the start of a line
_DOTTED_INDICATORS = re.compile(rf"\s*\d{{3}}[{GAP}](?:\..|.\.)[{GAP}]\$")


class ParsedText(NamedTuple):
    record: MarcRecord
    warnings: tuple[str, ...]


def zone_line(zone: Zone) -> str:
    if zone.value is not None:
        # Braces mark a control zone whose tag would be read as the Guide's or as a data zone's.
        tag = zone.tag if is_control_tag(zone.tag) and zone.tag != _GUIDE_LABEL else f"{{{zone.tag}}}"
        return f"{tag} {escapes.escaped_coded(zone.value)}" if zone.value else tag
    words = [
        _data_tag(zone),
        escapes.escaped_indicator(zone.indicators[:1]) + escapes.escaped_indicator(zone.indicators[1:]),
    ]
    for code, value in zone.subfields:
        words.append(f"${escapes.escaped_code(code)}")
        if value:
            words.append(escapes.escaped_coded(value) if code == CODED_SUBFIELD else escapes.escaped_text(value))
    return " ".join(words)


def _data_tag(zone: Zone) -> str:
    """An escape in the tag marks a data zone that would be read as the Guide, a control zone or mere words."""
    tag = zone.tag
    is_misleading = tag == _GUIDE_LABEL or (not zone.subfields and (is_control_tag(tag) or not tag.isdigit()))
    return escapes.named(tag[0]) + tag[1:] if is_misleading and tag else tag


def record_text(record: MarcRecord) -> str:
    """Return the Guide, as `000`, then the zones. No line end follows the last."""
    return "\n".join([f"{_GUIDE_LABEL} {escapes.escaped_coded(record.guide)}", *map(zone_line, record.zones)])


def parse_record(text: str, *, family: str, fallback_guide: str) -> ParsedText:
    """Read one typed or pasted record, or raise TextError. `fallback_guide` serves if there is no Guide line."""
    try:
        if len(text) > limits.MAX_RECORD_BYTES:
            raise limits.too_large()
        numbered = enumerate((line.lstrip(_INVISIBLE) for line in re.split(r"\r\n|\r|\n", text)), 1)
        lines = [(number, line) for number, line in numbered if line.strip()]
        limits.check_counts(len(lines) - 1, text.count("$"))
    except BadRecord as problem:
        raise TextError(1, str(problem)) from None
    warnings: list[str] = []
    if any(mrk.is_zone(text) for _number, text in lines[:1]):
        guide, zones = mrk.parse(lines, warnings)
        guide = guide or fallback_guide
    else:
        guide, zones = _parse(_without_titles(lines, warnings), fallback_guide, warnings)
    return ParsedText(MarcRecord(guide, tuple(zones), family), tuple(dict.fromkeys(warnings)))


def _without_titles(lines: list[line_file.Line], warnings: list[str]) -> list[line_file.Line]:
    """Drop the titles above the Guide. Anywhere else, a line of words may be part of the record."""
    start = next((index for index, (_number, line) in enumerate(lines) if _GUIDE_LINE.match(line)), 0)
    if any(re.match(_LOOKS_LIKE_ZONE, line) for _number, line in lines[:start]):
        return lines
    warnings += [skipped_text(line) for _number, line in lines[:start]]
    return lines[start:]


def _parse(lines: list[line_file.Line], fallback_guide: str, warnings: list[str]) -> tuple[str, list[Zone]]:
    dialect = _dialect([line for _number, line in lines])
    guide = None
    zones = []
    for number, line in lines:
        try:
            if not (match := _GUIDE_LINE.match(line)):
                zones.append(parse_zone(line, dialect, warnings))
            elif guide is None:
                text = line if match["labelled"] is None else match["labelled"]
                guide = _guide(text, dialect, fallback_guide, warnings)
            else:
                raise second_guide()
        except BadRecord as problem:
            raise TextError(number, str(problem)) from None
    return fallback_guide if guide is None else guide, zones


def _dialect(lines: list[str]) -> Dialect:
    guide = next(filter(None, map(_GUIDE_LINE.match, lines)), None)
    if guide and guide["labelled"] is None:
        return Dialect.DUMPED
    if guide and "#" in guide["labelled"]:
        return Dialect.TYPED
    if any(map(_ALIGNED_LINE.match, lines)) and not _is_mostly_spaced(lines):
        return Dialect.ALIGNED
    if guide:
        is_collapsed = len(guide["labelled"]) < GUIDE_LENGTH - 2 and len(guide["labelled"].split()) > 1
        return Dialect.COLLAPSED if is_collapsed else Dialect.TYPED
    return Dialect.COLLAPSED if any(map(_DOTTED_INDICATORS.match, lines)) else Dialect.TYPED


def _is_mostly_spaced(lines: list[str]) -> bool:
    after_first_codes = [match[1] for line in lines if (match := _AFTER_FIRST_CODE.match(line))]
    return 2 * after_first_codes.count(" ") > len(after_first_codes)


def _guide(text: str, dialect: Dialect, fallback_guide: str, warnings: list[str]) -> str:
    if dialect is Dialect.ALIGNED:
        text = text.removeprefix("   ")
    guide = escapes.unescaped_coded(text.rstrip(GAP) if "#" in text else text)
    if len(guide) == GUIDE_LENGTH or guide == fallback_guide:
        return guide
    if dialect in (Dialect.ALIGNED, Dialect.DUMPED) and len(guide) < GUIDE_LENGTH:
        warnings.append(_("Les blancs en fin de ligne ont été perdus : vérifiez la longueur des zones codées."))
    return structure.whole_guide(guide, warnings)


def _found(lines: list[line_file.Line]) -> FoundRecord:
    warnings: list[str] = []
    guide, zones = _parse(lines, "", warnings)
    if not guide:
        first_number, _text = lines[0]
        raise TextError(first_number, _("La notice n’a pas de Guide : ajoutez sa ligne 000."))
    return structure.checked(guide, zones, warnings)


_SYNTAX = line_file.LineSyntax(
    guide=re.compile(rf"\s*(?:{_GUIDE_LABELS})(?:\s|\xc2?\xa0|$)|{_BARE_GUIDE}".encode()),
    identifier=re.compile(rb"\s*%b\s" % IDENTIFIER_TAG.encode()),
    zone=re.compile(_LOOKS_LIKE_ZONE.encode()),
    parse=_found,
)


def read(source: InputFile) -> Iterator[Outcome]:
    source.syntax = "text"
    return line_file.read(source, _SYNTAX)


def encode(record: MarcRecord) -> bytes:
    structure.refuse_characters(record, structure.SURROGATE)
    return f"{record_text(record)}\n".encode()
