"""ISO 2709. Reading trusts the separators rather than the lengths; pymarc assembles what is written."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

import pymarc

from catalog.exchange import limits, structure
from catalog.exchange.encodings import charsets
from catalog.exchange.encodings.records import RecordDecoder
from catalog.exchange.errors import ANY_RECORD, BadRecord, other_syntax, quoted, skipped_text, text_outside_subfields
from catalog.exchange.source import FoundRecord, InputFile, Outcome, split
from catalog.exchange.translation import gettext as _
from catalog.marc.recognition import looks_like_marc21
from catalog.marc.record import (
    DIRECTORY_ENTRY_LENGTH,
    GUIDE_LENGTH,
    MARC21,
    MAX_ISO2709_BYTES,
    MAX_ZONE_BYTES,
    MarcRecord,
    Zone,
    guide_with_true_layout,
    is_control_tag,
    with_computed_lengths,
)

RECORD_START = re.compile(rb"[\d ]{5}[ -~]{5}22[\d ]{5}[ -~]{3}45[ -~]{2}(?:\w{3}\d{9}){1,9000}\x1e")

_RECORD_LENGTH, _BASE_ADDRESS = slice(0, 5), slice(12, 17)
_CODING_POSITION = 9  # in MARC 21 only: `a` for Unicode, a blank for MARC-8
_BETWEEN_RECORDS = re.compile(rb"(?:[\r\n\t\x00\x1a]|\xef\xbb\xbf| +(?=\d{5}[a-z]|[\r\n]|\Z))*+")
_GUIDE_AND_DIRECTORY = re.compile(r"[ -~]{24}(?:[0-9A-Za-z]{3}[0-9]{9})*")
_ODD_GUIDE = re.compile(rb"(?![ -~]{24}).{24}(?:\w{3}\d{9})+\x1e", re.S).match
_TAGS = re.compile(r"(...).{9}").findall
_OFFSETS = re.compile(r".{7}(.{5})").findall
_SUBFIELDS = re.compile(r"\x1f([^\x1f])([^\x1f]*)").findall
_ODD_CODE = re.compile(r"\x1f[^!-~]").search
_UNWRITABLE = re.compile("[\x00\x1d-\x1f\ud800-\udfff]")


def read(source: InputFile) -> Iterator[Outcome]:
    source.syntax = "iso2709"
    decoder = RecordDecoder(source, _pieces)
    for data in _pieces(source.chunks()):
        try:
            yield _record(data, decoder)
        except BadRecord as problem:
            yield from _salvage(data, problem, decoder, source)


def _pieces(chunks: Iterable[bytes]) -> Iterator[bytes]:
    pieces = split(chunks, b"\x1d")
    held = b""
    for data in pieces:
        if held and held[_RECORD_LENGTH] == b"%05d" % (len(held) + len(data) + 2):
            data = held + b"\x1d" + data  # a terminator in the middle of a value does not make two records
        elif held:
            yield held
        held = b""
        if not data[:1].isdigit() and (filler := _BETWEEN_RECORDS.match(data)):
            data = data[filler.end() :]
        if data.endswith(b"\x1e"):
            yield data
        else:
            held = data
    if held:
        yield held


def _salvage(data: bytes, problem: BadRecord, decoder: RecordDecoder, source: InputFile) -> Iterator[Outcome]:
    """What failed as one record may be several with no terminator between them, or text around a record."""
    starts = [0, *(match.start() for match in RECORD_START.finditer(data, 1)), len(data)]
    for start, end in pairwise(starts):
        part = data[start:end]
        if len(part) <= limits.MAX_RECORD_BYTES and not re.search(rb"\A\d{5}|[\x1e\x1f]", part):
            if ANY_RECORD.search(part):
                yield other_syntax()
            elif part.strip():
                source.warn(skipped_text(part[:200].decode("utf-8", "replace")))
        elif len(starts) == 2:
            yield problem
        else:
            try:
                yield _record(part, decoder)
            except BadRecord as error:
                yield error


def _record(data: bytes, decoder: RecordDecoder) -> FoundRecord:
    if len(data) > MAX_ISO2709_BYTES:
        if len(data) > limits.MAX_RECORD_BYTES:
            raise limits.too_large()
        limits.check_counts(0, data.count(b"\x1f"))
    warnings: list[str] = []
    if _ODD_GUIDE(data):  # mended before decoding, in which a stray byte would count against the right encoding
        guide = structure.whole_guide(data[:GUIDE_LENGTH].decode("latin-1"), warnings)
        data = guide.encode("latin-1") + data[GUIDE_LENGTH:]
    text, encoding, remarks = decoder.decode(data)
    warnings += remarks
    header, *contents = text.split("\x1e")
    if not contents:
        raise _truncated()
    if not _GUIDE_AND_DIRECTORY.fullmatch(header):
        raise BadRecord(_("Le Guide ou le répertoire est illisible : « %(start)s ».") % {"start": quoted(header)})
    guide, tags, offsets = header[:GUIDE_LENGTH], _TAGS(header, GUIDE_LENGTH), _OFFSETS(header, GUIDE_LENGTH)
    limits.check_counts(len(tags))
    contents = _in_directory_order(contents, offsets, data)
    zones = None if _ODD_CODE(text) or "\x1d" in text else _regular_zones(tags, contents)
    if not zones:
        irregular = [_irregular_zone(tag, content, warnings) for tag, content in zip(tags, contents, strict=True)]
        zones = structure.checked(guide, irregular).zones
    if guide[_RECORD_LENGTH] != f"{len(data) + 1:05d}" or guide[_BASE_ADDRESS] != f"{len(header) + 1:05d}":
        warnings.append(_("Les longueurs annoncées par le Guide étaient fausses ; la notice a été lue en entier."))
        guide = with_computed_lengths(MarcRecord(guide, zones)).guide
    if (encoding != charsets.UTF8 or not text.isascii()) and looks_like_marc21(guide, zones):
        guide = (
            _unicode_guide(guide)
            if remarks and encoding != charsets.UTF8
            else _declaring_unicode(guide, encoding, warnings)
        )
    return FoundRecord(guide, zones, tuple(warnings))


def _in_directory_order(contents: list[str], offsets: list[str], data: bytes) -> list[str]:
    rest = contents.pop()
    if len(contents) != len(offsets) or rest.strip("\r\n\t \x00\x1a\ufeff"):
        if len(contents) < len(offsets) and (rest or len(contents) < len(offsets) - 1):
            raise _truncated()
        message = _("Le répertoire annonce %(announced)d zones, mais la notice en contient %(found)d.")
        raise BadRecord(message % {"announced": len(offsets), "found": len(contents) + bool(rest)})
    ascending = sorted(offsets)
    if offsets == ascending:
        return contents
    # Zones may be stored in any order, but then only exact lengths can tell that from a damaged directory.
    by_offset = dict(zip(ascending, contents, strict=True))
    starts = [int(offset) for offset in ascending]
    for start, end, content, raw in zip(starts, starts[1:], contents, data.split(b"\x1e")[1:], strict=False):
        if end - start - 1 not in (len(raw), len(content)):
            raise BadRecord(_("Le répertoire ne correspond pas aux zones de la notice."))
    return [by_offset[offset] for offset in offsets]


def _truncated() -> BadRecord:
    return BadRecord(_("La notice est tronquée : elle s’arrête avant sa dernière zone."))


def _regular_zones(tags: list[str], contents: list[str]) -> tuple[Zone, ...] | None:
    """Return the zones, or None if one needs a closer look. `tuple.__new__` spares a call in this hot loop."""
    zones = []
    new = tuple.__new__
    for tag, content in zip(tags, contents, strict=True):
        indicators = content[:2]
        if content[2:3] == "\x1f" and indicators.isascii() and indicators.isprintable():
            zones.append(new(Zone, (tag, indicators, tuple(_SUBFIELDS(content)), None)))
        elif is_control_tag(tag):
            zones.append(new(Zone, (tag, "", (), content)))
        else:
            return None
    return tuple(zones)


def _irregular_zone(tag: str, content: str, warnings: list[str]) -> Zone:
    if "\x1d" in content:
        raise BadRecord(_("La zone %(tag)s contient une marque de fin de notice (0x1D).") % {"tag": tag})
    indicators, *parts = content.split("\x1f")
    if (is_control_tag(tag) and content[2:3] != "\x1f") or (
        not parts and structure.is_lettered_control_zone(tag, content)
    ):
        return Zone(tag, value=content)
    if len(indicators) > 2 and not parts:
        raise text_outside_subfields(tag, indicators)
    if not all(parts):
        warnings.append(_("Zone %(tag)s : un séparateur de sous-zone sans code ni texte a été ignoré.") % {"tag": tag})
    indicators = structure.indicators_in(tag, indicators, warnings)
    return Zone(tag, indicators, tuple((part[0], part[1:]) for part in parts if part))


def _declaring_unicode(guide: str, encoding: str, warnings: list[str]) -> str:
    declared = charsets.UTF8 if guide[_CODING_POSITION] == "a" else charsets.MARC8
    if declared != encoding:
        message = _("Le Guide annonce le codage %(declared)s, mais la notice est en %(actual)s et a été lue ainsi.")
        warnings.append(message % {"declared": charsets.label(declared), "actual": charsets.label(encoding)})
    return _unicode_guide(guide)


def _unicode_guide(guide: str) -> str:
    return f"{guide[:_CODING_POSITION]}a{guide[_CODING_POSITION + 1 :]}"


def encode(record: MarcRecord) -> bytes:
    contents = []
    separators = 0
    for tag, text, subfields, value in record.zones:
        if subfields:
            separators += len(subfields)
            for code, content in subfields:
                text += f"\x1f{code}{content}"
        elif value is None or not is_control_tag(tag):
            text = _unusual_content(tag, text, value)
        else:
            text = value
        contents.append(text.encode("utf-8", "surrogatepass"))
    body = b"".join(contents)
    may_hold_surrogate = b"\xed" in body
    if may_hold_surrogate or len(body) - len(body.translate(None, b"\x00\x1d\x1e\x1f")) != separators:
        structure.refuse_characters(record, _UNWRITABLE)
    _check_sizes(record, [len(content) + 1 for content in contents])
    guide = guide_with_true_layout(record)
    if record.family == MARC21 and (not body.isascii() or b"\x1b" in body or b"&#" in body):
        guide = _unicode_guide(guide)
    return _assembled(guide, record.zones, contents)


def _assembled(guide: str, zones: tuple[Zone, ...], contents: list[bytes]) -> bytes:
    """pymarc checks neither sizes nor separators, so it is given each zone checked and encoded, as one raw value."""
    # With other arguments pymarc writes over Guide/09 and 20-23, which hold INTERMARC data.
    assembled = pymarc.Record(to_unicode=False, force_utf8=True)
    assembled.leader = guide  # type: ignore[assignment]
    for zone, content in zip(zones, contents, strict=True):
        field = pymarc.RawField.__new__(pymarc.RawField)  # its constructor would slow an export by half
        field.tag, field.data, field.control_field = zone.tag, content, True  # type: ignore[assignment]
        assembled.fields.append(field)
    return assembled.as_marc()


def _unusual_content(tag: str, indicators: str, value: str | None) -> str:
    """Without subfields, only the tag and the length tell a reader which kind of zone this is."""
    if value is None and not is_control_tag(tag):
        return indicators
    if value is not None and structure.is_lettered_control_zone(tag, value):
        return value
    message = _("La zone %(tag)s n’a pas la forme que son étiquette impose en ISO 2709. Exportez en XML.")
    raise BadRecord(message % {"tag": tag})


def _check_sizes(record: MarcRecord, sizes: list[int]) -> None:
    length = GUIDE_LENGTH + DIRECTORY_ENTRY_LENGTH * len(sizes) + sum(sizes) + 2
    if length <= MAX_ZONE_BYTES:
        return
    largest = max(sizes)
    tag = record.zones[sizes.index(largest)].tag
    if largest > MAX_ZONE_BYTES:
        message = _("La zone %(tag)s fait %(size)d octets ; l’ISO 2709 en admet 9 999 au plus. Exportez en XML.")
        raise BadRecord(message % {"tag": tag, "size": largest})
    if length > MAX_ISO2709_BYTES:
        message = _(
            "La notice fait %(size)d octets (sa plus longue zone est une %(tag)s) ; "
            "l’ISO 2709 en admet 99 999 au plus. Exportez en XML."
        )
        raise BadRecord(message % {"tag": tag, "size": length})
