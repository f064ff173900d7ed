"""Cuts an XML file into its `record` elements, and finds its feet again after one that is not well formed.

Expat is used directly because it tells the byte at which it stopped. Namespaces are off: only local names count.
"""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from catalog.exchange import limits
from catalog.exchange.errors import ANY_RECORD, BadRecord, UnreadableFile, other_syntax, quoted
from catalog.exchange.translation import gettext as _

RECORD = "record"
FIELDS = frozenset(("leader", "controlfield", "datafield"))

_WANTED = frozenset((RECORD, "numberOfRecords", "nextRecordPosition", "diagnostic"))
_RESTART = re.compile(rb"<(?:[\w.-]{1,40}:)?(?:%b)[\s>]" % "|".join(sorted(_WANTED)).encode())
_FIELD_TAG = re.compile(rb"<(?:[\w.-]{1,40}:)?(?:%b)[\s>]" % "|".join(sorted(FIELDS)).encode())
_STAND_IN_ROOT = b"<_>"
_OVERLAP = 100  # longer than any tag that is searched for
_MAX_DEAD_ENDS = 20
_MAX_ELEMENTS = limits.MAX_ZONES + limits.MAX_SUBFIELDS + 1_000


class _Pass:
    """One run of the parser, from the start of the file or from a restart, until the end or an error."""

    def __init__(self, start: int, prefix: bytes = b"") -> None:
        self.offset = start - len(prefix)  # in the file, of the parser's byte 0
        self.mark = start  # in the file, of the open element or else the last tag: what is before is done
        self.is_dead_end = False  # it went through the whole buffer, which the next pass would parse again
        self.done: list[Element] = []
        self.root = ""
        self.names: list[str] = []
        self.builder: TreeBuilder | None = None
        self._depth = self._elements = 0
        self._has_fields = False
        self._nested_starts: list[int] = []
        self.first_whole_nested = 0  # a record that is never closed swallows the next ones, from this offset on
        self.parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.EntityDeclHandler = _refuse_entities
        parser.SkippedEntityHandler = _refuse_reference
        parser.AttlistDeclHandler = _refuse_entities
        parser.Parse(prefix)
        self.mark = start  # a restart that fails at once must still move on

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self.root = self.root or name
        name = name.rpartition(":")[2]
        if len(self.names) >= limits.MAX_NESTING:
            raise limits.too_deep()
        if self.builder is None:
            self.mark = self.offset + self.parser.CurrentByteIndex
            if name in FIELDS:
                raise _fields_outside_record()
            if name in _WANTED:
                self.builder = TreeBuilder()
                self.parser.CharacterDataHandler = self.builder.data
                self._depth, self._elements, self._has_fields = len(self.names), 0, False
        elif name in FIELDS:
            self._has_fields = True
        elif name == RECORD and self._has_fields and self.names[-1] in (RECORD, "subfield", "controlfield", "leader"):
            raise _Unclosed(self.offset + self.parser.CurrentByteIndex)
        elif name == RECORD:
            self._nested_starts.append(self.offset + self.parser.CurrentByteIndex)
        self.names.append(name)
        if self.builder is not None:
            self.builder.start(name, attributes)
            self._elements += 1
            if self._elements > _MAX_ELEMENTS:
                raise limits.too_large()

    def _end(self, _name: str) -> None:
        name = self.names.pop()
        if self.builder is not None:
            element = self.builder.end(name)
            if len(self.names) > self._depth:
                if name == RECORD:
                    start = self._nested_starts.pop()
                    self.first_whole_nested = min(start, self.first_whole_nested or start)
                return
            if self.offset + self.parser.CurrentByteIndex - self.mark > limits.MAX_RECORD_BYTES:
                raise limits.too_large()
            self.done.append(element)
            self.first_whole_nested = 0
            self.builder = self.parser.CharacterDataHandler = None
        self.mark = self.offset + self.parser.CurrentByteIndex


class _Unclosed(Exception):
    """A record starts inside the previous one, at this offset."""


def _refuse_entities(*_declaration: object) -> None:
    raise UnreadableFile(
        _("Ce fichier XML déclare des entités ou des attributs (DOCTYPE), qui ne sont jamais résolus : retirez-les.")
    )


def _refuse_reference(name: str, _is_parameter: bool) -> None:
    raise BadRecord(_("L’entité XML &%(name)s; n’est pas résolue : écrivez le caractère.") % {"name": quoted(name)})


def _fields_outside_record() -> BadRecord:
    return BadRecord(_("Le XML est mal formé : des zones se trouvent hors de tout élément « record »."))


def _cut_short() -> BadRecord:
    return BadRecord(_("Le fichier XML est tronqué : il s’arrête avant sa fin, et des notices peuvent manquer."))


class XmlStream:
    """Iterates over the outermost records and the SRU elements beside them, and over the damage between them."""

    def __init__(self, chunks: Iterator[bytes], first_line: int = 1) -> None:
        self.root = ""  # the qualified name
        self._chunks = chunks
        self._buffer = bytearray()
        self._offset = 0  # in the file, of the buffer
        self._line = first_line  # of the buffer
        self._tail = b""

    def __iter__(self) -> Iterator[Element | BadRecord]:
        current = _Pass(0)
        dead_ends = 0
        while True:
            try:
                yield from self._parse(current)
                return
            except (expat.ExpatError, BadRecord, _Unclosed) as error:
                yield from current.done
                problem, position = self._diagnose(current, error)
                # A restart leaves closing tags that match nothing: damage counts only if it touches a record.
                in_record = current.builder is not None or not isinstance(error, expat.ExpatError)
            if in_record:
                yield problem
            dead_ends += current.is_dead_end
            gives_up = current.is_dead_end and dead_ends > _MAX_DEAD_ENDS
            self._drop(self._offset + len(self._buffer) if gives_up else current.first_whole_nested or position)
            skipped = self._skip_to_restart(problem)
            if skipped and not in_record:
                yield skipped
            if not self._buffer:
                if not self.root:
                    raise UnreadableFile(str(problem))
                if not (in_record or skipped) and not self._ends_with_root():
                    yield _cut_short()
                return
            current = _Pass(self._offset, _STAND_IN_ROOT)

    def _parse(self, current: _Pass) -> Iterator[Element]:
        data: bytes | None = bytes(self._buffer)
        while data is not None:
            try:
                current.parser.Parse(data)
            finally:
                self.root = self.root or current.root
            yield from current.done
            current.done.clear()
            self._drop(current.mark)
            if len(self._buffer) > limits.MAX_RECORD_BYTES:
                current.is_dead_end = True
                raise limits.too_large()
            data = self._more()
        current.is_dead_end = True
        current.parser.Parse(b"", True)
        yield from current.done

    def _diagnose(self, current: _Pass, error: Exception) -> tuple[BadRecord, int]:
        """Return the problem, and the offset from which to look for the next record."""
        after_mark = current.mark + 1
        if isinstance(error, _Unclosed):
            return BadRecord(_("Le XML est mal formé : la notice n’est pas refermée.")), error.args[0]
        if isinstance(error, BadRecord):
            return error, max(after_mark, current.offset + current.parser.CurrentByteIndex)
        position = current.offset + current.parser.ErrorByteIndex
        reason = expat.errors.messages[current.parser.ErrorCode]
        if reason == expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION:
            return _cut_short(), after_mark
        if reason in _ENDS:
            return _cut_short(), max(after_mark, position)
        index = max(position - self._offset, 0)
        near = self._buffer[max(index - 25, 0) : index + 25].decode("utf-8", "replace")
        message = _("Le XML est mal formé à la ligne %(line)d, près de « %(near)s » : %(cause)s.")
        line = self._line + self._buffer.count(b"\n", 0, index)
        details = {"line": line, "near": quoted(near), "cause": _cause(reason)}
        return BadRecord(message % details), max(after_mark, position)

    def _skip_to_restart(self, problem: BadRecord) -> BadRecord | None:
        """Move the buffer to the next wanted element, or empty it. Say why, if zones were passed on the way."""
        skipped = None
        while True:
            match = _RESTART.search(self._buffer)
            end = match.start() if match else len(self._buffer)
            if _FIELD_TAG.search(self._buffer, 0, end):
                skipped = problem
            elif not skipped and ANY_RECORD.search(self._buffer[:end]):
                skipped = other_syntax()
            self._drop(self._offset + (end if match else end - _OVERLAP))
            if match:
                return skipped
            if self._more() is None:
                self._buffer.clear()
                return skipped

    def _ends_with_root(self) -> bool:
        name = re.escape(self.root.encode())
        return bool(re.search(rb"</%b\s*>|<%b[^<]*/>" % (name, name), self._tail))

    def _more(self) -> bytes | None:
        chunk = next(self._chunks, None)
        if chunk:
            self._buffer += chunk
            self._tail = (self._tail + chunk[-4096:])[-4096:]
        return chunk

    def _drop(self, offset: int) -> None:
        length = min(max(offset - self._offset, 0), len(self._buffer))
        self._line += self._buffer.count(b"\n", 0, length)
        del self._buffer[:length]
        self._offset += length


_ENDS = (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN, expat.errors.XML_ERROR_PARTIAL_CHAR)


def _cause(reason: str) -> str:
    if reason == expat.errors.XML_ERROR_TAG_MISMATCH:
        return _("une balise n’est pas refermée")
    if reason == expat.errors.XML_ERROR_UNDEFINED_ENTITY:
        return _("une entité n’est pas définie")
    return _("caractère interdit, « & » ou « < » isolé, ou codage erroné")
