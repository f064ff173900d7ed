"""MARC-in-JSON: one record, an array of them, or one after another as in JSON Lines."""

import codecs
import json
import re
from collections.abc import Iterator
from typing import Any

from catalog.exchange import limits, structure
from catalog.exchange.encodings import documents
from catalog.exchange.errors import ANY_RECORD, BadRecord, ForeignRecord, other_syntax, quoted, skipped_text
from catalog.exchange.source import FoundRecord, InputFile, Outcome
from catalog.exchange.translation import gettext as _
from catalog.marc.record import MarcRecord, Zone

# An object is read as a tuple of pairs, because a dict would drop a repeated key in silence.
_DECODER = json.JSONDecoder(object_pairs_hook=tuple, strict=False, parse_int=str)
# What stands between records. An object that opens with a list of records is entered, so that it too is streamed.
_PUNCTUATION = re.compile(r'(?:[\s,\[\]}\ufeff\x1a\x1e]|\{\s*"\w+"\s*:\s*(?=\[\s*\{\s*"(?:leader|fields)"))*+')
_RECORD_START = re.compile(r'\{\s*"(?:leader|fields)"')
_CLOSING_WORDS = re.compile(r'[^{}"\[\]]{1,2000}')
_LOOK_AHEAD = 100_000  # most records fit, so few are parsed twice
_OVERLAP = 200


class _Window:
    """The text from `position` on, read as far as needed."""

    def __init__(self, source: InputFile) -> None:
        self._texts = codecs.iterdecode(source.chunks(), "utf-8", "surrogateescape")
        self._line = source.skipped_lines + 1
        self.text = ""
        self.position = 0

    def fill(self, length: int) -> bool:
        """Read until this many characters lie ahead, and say whether more text came."""
        missing = length - len(self.text) + self.position
        more = []
        while missing > 0 and (text := next(self._texts, "")):
            more.append(text)
            missing -= len(text)
        if more:
            self._line = self.line_at(self.position)
            self.text, self.position = "".join([self.text[self.position :], *more]), 0
        return bool(more)

    def line_at(self, position: int) -> int:
        return self._line + self.text.count("\n", 0, position)

    def skip_to_next_record(self) -> bool:
        self.position += 1
        while not (match := _RECORD_START.search(self.text, self.position)):
            self.position = max(self.position, len(self.text) - _OVERLAP)
            if not self.fill(_LOOK_AHEAD):
                return False
        self.position = match.start()
        return True


def read(source: InputFile) -> Iterator[Outcome]:
    source.syntax = "json"
    documents.convert_to_utf8(source)
    window = _Window(source)
    open_arrays = 0
    while window.fill(_LOOK_AHEAD) or window.position < len(window.text):
        try:
            if (gap := _PUNCTUATION.match(window.text, window.position)) and gap[0]:
                window.position = gap.end()
                open_arrays += gap[0].count("[") - gap[0].count("]")
                if open_arrays > limits.MAX_NESTING:
                    open_arrays = 0
                    raise limits.too_deep()
            elif not open_arrays and _CLOSING_WORDS.fullmatch(window.text, window.position):
                words, window.position = window.text[window.position :], len(window.text)
                if ANY_RECORD.search(words.encode("ascii", "replace")):
                    yield other_syntax()
                else:
                    source.warn(skipped_text(words))
            else:
                yield from _outcomes(_next_value(window))
        except BadRecord as problem:
            yield problem
            if not window.skip_to_next_record():
                return
    if open_arrays > 0:
        yield BadRecord(_("Le fichier JSON est tronqué : il s’arrête avant sa fin, et des notices peuvent manquer."))


def _next_value(window: _Window) -> Any:
    while True:
        try:
            value, end = _DECODER.raw_decode(window.text, window.position)
        except RecursionError:
            raise limits.too_deep() from None
        except json.JSONDecodeError as error:
            ran_out = error.pos > len(window.text) - 8 or error.msg.startswith("Unterminated")
            if ran_out and len(window.text) - window.position > limits.MAX_RECORD_BYTES:
                raise limits.too_large() from None
            if ran_out and window.fill(limits.MAX_RECORD_BYTES + 1):
                continue
            if ran_out:
                raise BadRecord(_("Le fichier JSON est tronqué : il s’arrête au milieu d’une notice.")) from None
            near = quoted(window.text[max(error.pos - 25, 0) : error.pos + 25])
            message = _("Le JSON est mal formé à la ligne %(line)d, près de « %(near)s ».")
            raise BadRecord(message % {"line": window.line_at(error.pos), "near": near}) from None
        if end - window.position > limits.MAX_RECORD_BYTES:
            raise limits.too_large()
        window.position = end
        return value


def _outcomes(value: Any) -> Iterator[Outcome]:
    records = list(_record_objects(value, limits.MAX_NESTING))
    if not records:
        yield ForeignRecord(_("Ce JSON n’est pas du MARC-in-JSON : il y manque les clés « leader » et « fields »."))
    for pairs in records:
        try:
            yield _record(pairs)
        except BadRecord as problem:
            yield problem


def _record_objects(value: Any, levels: int) -> Iterator[tuple[tuple[str, Any], ...]]:
    if not isinstance(value, tuple | list):
        return
    if not levels:
        raise limits.too_deep()
    if isinstance(value, tuple) and any(key in ("leader", "fields") for key, _member in value):
        yield value
        return
    for member in value:
        yield from _record_objects(member[1] if isinstance(value, tuple) else member, levels - 1)


def _record(pairs: tuple[tuple[str, Any], ...]) -> FoundRecord:
    members = dict(pairs)
    guide, fields = members.get("leader", ""), members.get("fields", [])
    if not isinstance(guide, str) or not isinstance(fields, list) or len(members) != len(pairs):
        raise BadRecord(_("Une notice MARC-in-JSON a un seul texte « leader » et une seule liste « fields »."))
    limits.check_counts(len(fields))
    warnings = _ignored_keys(members, ("leader", "fields"))
    zones = [_zone(tag, content, warnings) for tag, content in _pairs(fields, "fields")]
    return structure.checked(guide, zones, warnings)


def _zone(tag: str, content: Any, warnings: list[str]) -> Zone:
    if isinstance(content, str):
        return Zone(tag, value=content)
    if not isinstance(content, tuple) or len(members := dict(content)) != len(content):
        raise _malformed(tag)
    first, second = members.get("ind1") or "", members.get("ind2") or ""
    subfields = _pairs(members.get("subfields", []), tag)
    if not all(isinstance(text, str) for text in (first, second, *(value for _code, value in subfields))):
        raise _malformed(tag)
    warnings += _ignored_keys(members, ("ind1", "ind2", "subfields"))
    return Zone(tag, structure.padded_indicators(tag, first, second, warnings), subfields)


def _pairs(objects: Any, place: str) -> tuple[tuple[str, Any], ...]:
    if not isinstance(objects, list) or not all(isinstance(member, tuple) for member in objects):
        raise _malformed(place)
    return tuple([pair for member in objects for pair in member])


def _ignored_keys(members: dict[str, Any], known: tuple[str, ...]) -> list[str]:
    unknown = [key for key in members if key not in known]
    if not unknown:
        return []
    return [_("Clés étrangères au MARC-in-JSON ignorées : %(keys)s.") % {"keys": quoted(", ".join(unknown))}]


def _malformed(place: str) -> BadRecord:
    return BadRecord(_("Le contenu de « %(place)s » n’a pas la forme du MARC-in-JSON.") % {"place": quoted(place)})


def encode(record: MarcRecord) -> bytes:
    fields = [
        {tag: value}
        if value is not None
        else {
            tag: {"ind1": indicators[0], "ind2": indicators[1], "subfields": [{code: text} for code, text in subfields]}
        }
        for tag, indicators, subfields, value in record.zones
    ]
    text = json.dumps({"leader": record.guide, "fields": fields}, ensure_ascii=False, separators=(",", ":"))
    if structure.SURROGATE.search(text):
        structure.refuse_characters(record, structure.SURROGATE)
    return text.encode()
