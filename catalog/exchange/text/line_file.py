"""Cuts a text file into the lines of each record, for the two syntaxes that give one zone a line."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from catalog.exchange import limits
from catalog.exchange.encodings import charsets
from catalog.exchange.encodings.records import RecordDecoder
from catalog.exchange.errors import ANY_RECORD, BadRecord, skipped_text
from catalog.exchange.source import FoundRecord, InputFile, Outcome, split
from catalog.exchange.translation import gettext as _
from catalog.marc.record import MarcRecord, with_computed_lengths

Line = tuple[int, str]  # its number in the file, and its text

_FILLER = b" \t\x0c\x1a\x00\xc2\xa0"
_RULE = re.compile(rb"\s*[-=_*~]{3}[-=_*~\s]*").fullmatch
_LOOSE_LINES = 25  # more than a file is given warnings
_BASE_ADDRESS = slice(12, 17)  # in the Guide; it grows with the number of zones


class LineSyntax(NamedTuple):
    """The patterns match the start of a line."""

    guide: re.Pattern[bytes]
    identifier: re.Pattern[bytes]
    zone: re.Pattern[bytes]  # loosely, so that a mistyped zone is reported rather than taken for a title
    parse: Callable[[list[Line]], FoundRecord]


class _Block:
    def __init__(self) -> None:
        self.numbers: list[int] = []
        self.lines: list[bytes] = []
        self.size = 0
        self.has_identifier = False
        self.lacks_line_end = False

    def add(self, number: int, line: bytes) -> None:
        self.size += len(line) + 1
        if self.size <= limits.MAX_RECORD_BYTES and len(self.lines) <= limits.MAX_ZONES + 1:
            self.numbers.append(number)
            self.lines.append(line)


def read(source: InputFile, syntax: LineSyntax) -> Iterator[Outcome]:
    def records_in(chunks: Iterable[bytes]) -> Iterator[bytes]:
        return (b"\n".join(block.lines) for block in _blocks(chunks, syntax, lambda _number, _line: None))

    decoder = RecordDecoder(source, records_in)
    for block in _blocks(source.chunks(), syntax, lambda _number, line: source.warn(_skipped(line))):
        try:
            if block.size > limits.MAX_RECORD_BYTES:
                raise limits.too_large()
            limits.check_counts(len(block.lines) - 1)
            text, _encoding, remarks = decoder.decode(b"\n".join(block.lines))
            limits.check_counts(0, text.count("$"))
            found = syntax.parse(list(zip(block.numbers, text.split("\n"), strict=True)))
            found = found._replace(warnings=(*remarks, *found.warnings)) if remarks else found
            yield _warned_if_cut(found) if block.lacks_line_end else found
        except BadRecord as problem:
            yield problem


def _warned_if_cut(found: FoundRecord) -> FoundRecord:
    """Warn if the last record seems cut short. It is not rejected, since zones may have been removed by hand."""
    announced = found.guide[_BASE_ADDRESS]
    actual = with_computed_lengths(MarcRecord(found.guide, found.zones)).guide[_BASE_ADDRESS]
    if not announced.isdigit() or announced <= actual:
        return found
    message = _("Le fichier semble tronqué : sa dernière notice a moins de zones que son Guide n’en annonce.")
    return found._replace(warnings=(*found.warnings, message))


def _skipped(line: bytes) -> str:
    start = line[:200]
    return skipped_text(start.decode("utf-8" if charsets.is_mostly_utf8(start) else charsets.WINDOWS, "replace"))


def _blocks(chunks: Iterable[bytes], syntax: LineSyntax, on_skipped: Callable[[int, bytes], None]) -> Iterator[_Block]:
    """A record runs from its Guide to the next. Empty lines alone end nothing: mail and browsers add them."""
    block = _Block()
    loose: list[tuple[int, bytes]] = []  # after a gap: a title if a record follows, the rest of a zone if a zone does
    after_gap = True
    for number, raw_line in enumerate(split(_with_line_feeds(chunks), b"\n"), 1):
        line = raw_line.removeprefix(b"\xef\xbb\xbf")
        if not line.strip(_FILLER) or _RULE(line):
            after_gap = True
            continue
        is_identifier = bool(syntax.identifier.match(line))
        is_loose = after_gap and not syntax.zone.match(line)
        starts_another = (is_loose and ANY_RECORD.search(line)) or (is_identifier and block.has_identifier)
        if syntax.guide.match(line) or (after_gap and starts_another):
            if block.size:
                yield block
            block = _Block()
        elif is_loose:
            if len(loose) < _LOOSE_LINES:
                loose.append((number, line))
            continue
        if loose:
            for each in loose:
                (block.add if block.size else on_skipped)(*each)
            loose.clear()
        block.add(number, line.rstrip(b"\x1a"))
        block.has_identifier |= is_identifier
        after_gap = False
    for each in loose:
        on_skipped(*each)
    if block.size:
        block.lacks_line_end = not after_gap
        yield block


def _with_line_feeds(chunks: Iterable[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        if chunk:
            yield chunk.removeprefix(b"\n" if after_return else b"").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            after_return = chunk.endswith(b"\r")
