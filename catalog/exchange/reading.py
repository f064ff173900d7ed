"""Reads any file of records: detects what it is, then gives its records one by one."""

from collections.abc import Callable, Iterator
from io import BytesIO
from itertools import chain
from typing import BinaryIO, NamedTuple

from catalog.exchange import families, iso2709, marcjson, marcxml, sru
from catalog.exchange.encodings import charsets, documents
from catalog.exchange.encodings.questions import EncodingQuestion
from catalog.exchange.errors import BadRecord, ForeignRecord, UnreadableFile, quoted
from catalog.exchange.sniff import detect_syntax
from catalog.exchange.source import EncodingChoice, FoundRecord, InputFile, Outcome
from catalog.exchange.text import lines, mrk
from catalog.exchange.translation import gettext as _
from catalog.exchange.writing import SYNTAXES
from catalog.marc.record import FAMILIES, FAMILY_LABELS, MarcRecord

_READERS: dict[str, Callable[[InputFile], Iterator[Outcome]]] = {
    "iso2709": iso2709.read,
    "xml": marcxml.read,
    "json": marcjson.read,
    "mrk": mrk.read,
    "text": lines.read,
}
_READ_ONLY_LABELS = {sru.SYNTAX: "SRU", "mrk": "MarcEdit (.mrk)"}
_LOOK_AHEAD = 200  # how far to look for a first good record before judging the file


class Entry(NamedTuple):
    """A record, or the problem that stands in its place. `number` counts from 1."""

    number: int
    record: MarcRecord | None
    problem: str | None = None
    warnings: tuple[str, ...] = ()


class Reading:
    """Iterate once, while the stream is open; iterating raises nothing because of the file's content.

    `warnings`, `encoding` and `next_position` may depend on the end of the file: they are final after the last entry.
    """

    def __init__(self, source: InputFile, outcomes: Iterator[Outcome], family: str | None) -> None:
        self._source = source
        self._families = families.FamilyChooser(source, family)
        self._foreign: ForeignRecord | None = None
        self.family = family  # of the first record; None if there is none
        entries = self._entries(self._families.looking_ahead(outcomes, _LOOK_AHEAD))
        self._remaining = chain(self._first_entries(entries), self._until_break(entries))

    def __iter__(self) -> Iterator[Entry]:
        return self._remaining

    @property
    def syntax(self) -> str:
        """A key of SYNTAXES, `sru` or `mrk`."""
        return self._source.syntax

    @property
    def syntax_label(self) -> str:
        return _READ_ONLY_LABELS.get(self.syntax) or str(SYNTAXES[self.syntax].label)

    @property
    def encoding(self) -> str:
        return self._source.encoding

    @property
    def encoding_label(self) -> str:
        return charsets.label(self.encoding)

    @property
    def encoding_choices(self) -> list[EncodingChoice]:
        """The answers for the first record that was rejected because its encoding is in doubt."""
        return self._source.choices

    @property
    def family_label(self) -> str:
        return FAMILY_LABELS.get(self.family or "", "")

    @property
    def warnings(self) -> list[str]:
        return self._source.warnings

    @property
    def total(self) -> int | None:
        """SRU: how many records match the query."""
        return self._source.total

    @property
    def next_position(self) -> int | None:
        """SRU: where the next page starts."""
        return self._source.next_position

    def _entries(self, outcomes: Iterator[Outcome]) -> Iterator[Entry]:
        self._count = 0
        for outcome in outcomes:
            self._count += 1
            if isinstance(outcome, FoundRecord):
                warnings = list(outcome.warnings)
                try:
                    record = MarcRecord(outcome.guide, outcome.zones, self._families.family_of(outcome, warnings))
                except BadRecord as problem:
                    yield self._rejected(problem)
                else:
                    self.family = self.family or record.family
                    yield Entry(self._count, record, None, tuple(warnings))
            else:
                yield self._rejected(outcome)

    def _rejected(self, problem: BadRecord) -> Entry:
        if isinstance(problem, ForeignRecord):
            self._foreign = self._foreign or problem
        return Entry(self._count, None, str(problem))

    def _first_entries(self, entries: Iterator[Entry]) -> list[Entry]:
        first = []
        for entry in entries:
            first.append(entry)
            if entry.record is not None:
                return first
            if len(first) == _LOOK_AHEAD:
                break
        if self._foreign:
            raise UnreadableFile(str(self._foreign))
        if 0 < len(first) < _LOOK_AHEAD and self.syntax != sru.SYNTAX:
            message = _("Aucune notice n’a pu être lue. %(problem)s") % {"problem": first[0].problem}
            raise EncodingQuestion(self.encoding_choices, message) if self.encoding_choices else UnreadableFile(message)
        if not first and self.syntax != sru.SYNTAX:
            self._source.warn(_("Le fichier ne contient aucune notice."))
        return first

    def _until_break(self, entries: Iterator[Entry]) -> Iterator[Entry]:
        try:
            yield from entries
        except UnreadableFile as error:
            yield Entry(self._count + 1, None, str(error))


def read(stream: BinaryIO, *, family: str | None = None, encoding: str | None = None) -> Reading:
    """Start reading any stream, or raise UnreadableFile. `family` and `encoding` override detection."""
    if family and family not in FAMILIES:
        raise UnreadableFile(_("Format inconnu : « %(name)s ». Choisissez intermarc ou marc21.") % {"name": family})
    source = InputFile(stream)
    if encoding:
        try:
            named = charsets.encoding_named(encoding.removeprefix(charsets.IF_IN_DOUBT))
        except LookupError:
            message = _("Codage inconnu : « %(name)s ». Choisissez par exemple %(choices)s.")
            raise UnreadableFile(
                message % {"name": quoted(encoding), "choices": ", ".join(charsets.ENCODINGS)}
            ) from None
        if encoding.startswith(charsets.IF_IN_DOUBT):
            source.encoding_in_doubt = named
        else:
            source.encoding = named
    reader = _READERS[detect_syntax(source)]
    documents.warn_if_garbled(source)
    return Reading(source, reader(source), family or None)


def read_bytes(data: bytes, *, family: str | None = None, encoding: str | None = None) -> Reading:
    return read(BytesIO(data), family=family, encoding=encoding)
