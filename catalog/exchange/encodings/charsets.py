"""Which encoding bytes are in. A doubt becomes a question to the user, never a guess."""

import codecs
import re
from collections import Counter
from collections.abc import Iterable

from catalog.exchange.encodings import iso5426, marc8
from catalog.exchange.encodings.plausibility import oddness
from catalog.exchange.errors import BadRecord, UnreadableFile, quoted
from catalog.exchange.source import Source
from catalog.exchange.translation import gettext as _

UTF8, UTF16, ISO5426, MARC8, WINDOWS = "utf-8", "utf-16", "iso5426", "marc-8", "windows-1252"
MAC, DOS = "mac-roman", "cp850"
ENCODINGS = {
    UTF8: "UTF-8",
    ISO5426: "ISO 5426",
    MARC8: "MARC-8",
    WINDOWS: "Windows-1252",
    UTF16: "UTF-16",
    MAC: "Mac Roman",
    DOS: "CP850 (DOS)",
}

_ALIASES = {"iso5426": ISO5426, "marc8": MARC8, "ansel": MARC8, "ansi": WINDOWS}
# As on the web, Latin-1 stands for the Windows superset that its files are really in.
_CODEC_ALIASES = {"cp1252": WINDOWS, "iso8859-1": WINDOWS, "utf-8-sig": UTF8, "ascii": UTF8}
_DECODERS = {ISO5426: iso5426.decode, MARC8: marc8.decode}
_RARE = (MAC, DOS)
_EIGHT_BIT = (ISO5426, MARC8, WINDOWS, *_RARE)

_CLEAR_LEAD = 2  # in oddness, over the next best encoding
_MAX_MEAN_ODDNESS = 2.5
_SAMPLE_BYTES = 20_000
_SAMPLE_RECORDS = 40
_MARC8_ESCAPE = re.compile(rb"\x1b(?:[(,)$-][!,)-]?[1-4BENQS]|[gbp].+\x1bs)")
_TWICE_ENCODED = re.compile(rb"\xc3\x83\xc2[\xa2\xa7-\xaa\xae\xb4]")
_MARC8_GUIDE = re.compile(rb"\D*?(?:000\s+)?\d{5}[a-z]{2}..[^a]")
_INTERMARC_GUIDE = re.compile(rb"\s*(?:000\s+)?\d{5}[a-z]\d")


def encoding_named(name: str) -> str:
    """The canonical name. Raises LookupError unless it is an encoding that a file of records can be in."""
    if alias := _ALIASES.get(re.sub(r"[\s_-]", "", name.lower())):
        return alias
    try:
        codec = codecs.lookup(name.strip()).name
    except ValueError:
        raise LookupError(name) from None
    if not re.match(r"utf-(8|16|32)|ascii|iso8859|cp\d|mac-|koi8|euc|gb|big5|shift", codec):
        raise LookupError(name)
    return _CODEC_ALIASES.get(codec, codec)


def label(encoding: str) -> str:
    return ENCODINGS.get(encoding, encoding)


def is_bibliographic(encoding: str) -> bool:
    """One of the library encodings, which Python has no codec for."""
    return encoding in _DECODERS


def decode(data: bytes, encoding: str) -> str:
    return _DECODERS[encoding](data) if encoding in _DECODERS else data.decode(encoding)


def is_mostly_utf8(data: bytes) -> bool:
    """True of UTF-8 with some damage, which no other encoding must be tried on."""
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * damaged


def likely_encodings(data: bytes) -> list[str]:
    """The encodings that give plausible text: one if the bytes are clear, else several or none."""
    scores = {}
    for encoding in _EIGHT_BIT:
        try:
            total, judged = oddness(decode(data, encoding)[:_SAMPLE_BYTES])
        except UnicodeDecodeError:
            continue
        if total <= _MAX_MEAN_ODDNESS * judged:
            is_rare = encoding in _RARE or (encoding == MARC8 and _INTERMARC_GUIDE.match(data))
            scores[encoding] = total + (_CLEAR_LEAD if is_rare else 0)
    return [encoding for encoding, score in scores.items() if score < min(scores.values()) + _CLEAR_LEAD]


def question(data: bytes) -> str:
    """Shows one doubtful word in each encoding, so that the user can tell which is right."""
    word = _word_at(data, match.start() if (match := re.search(rb"[\x80-\xff\x1b]", data)) else 0)
    readings = []
    for encoding in _EIGHT_BIT:
        try:
            text = quoted(decode(word + b" ", encoding))  # the degree sign is a diacritic on the next space
        except UnicodeDecodeError:
            continue
        readings.append(_("« %(text)s » en %(encoding)s") % {"text": text, "encoding": label(encoding)})
    return _(
        "Le codage des caractères est incertain : le texte n’est pas en UTF-8 et se lirait %(readings)s. "
        "Indiquez le codage du fichier (--encoding en ligne de commande)."
    ) % {"readings": ", ".join(readings) or f"« {quoted(word.decode('ascii', 'replace'))} »"}


def _word_at(data: bytes, position: int) -> bytes:
    before = re.split(rb"\x1f.|[\x00-\x20<>\"]", data[max(position - 20, 0) : position])[-1]
    return before + re.split(rb"[\x00-\x1a\x1c-\x20<>\"]", data[position : position + 20])[0]


def _undecodable(error: UnicodeDecodeError, encoding: str) -> BadRecord:
    word = _word_at(error.object, error.start).decode("utf-8", "replace")
    message = _("L’octet 0x%(byte)02X de « %(word)s » n’est pas valide en %(encoding)s : vérifiez le codage.")
    return BadRecord(message % {"byte": error.object[error.start], "word": quoted(word), "encoding": label(encoding)})


def _check_accents(encoding: str) -> str:
    message = _("Le fichier n’est pas en UTF-8 ; il a été lu en %(encoding)s. Vérifiez les lettres accentuées.")
    return message % {"encoding": label(encoding)}


def _as_utf8(data: bytes) -> str | None:
    if b"\x1b" in data and data.isascii() and _MARC8_GUIDE.match(data) and _MARC8_ESCAPE.search(data):
        return None
    try:
        return data.decode()
    except UnicodeDecodeError:
        return None


def _as_ordinary_text(data: bytes, encoding: str) -> str | None:
    """The text, if it is so plausible that no other encoding could lead over this one."""
    try:
        text = decode(data, encoding)
    except UnicodeDecodeError:
        return None
    total, judged = oddness(text[:_SAMPLE_BYTES])
    return text if judged and total < _CLEAR_LEAD else None


class RecordDecoder:
    """Decodes record by record, because files that were joined together mix encodings."""

    def __init__(self, source: Source, samples: Iterable[bytes]) -> None:
        self._source = source
        self._imposed = UTF8 if source.is_transcoded else source.encoding
        self._usual = self._imposed or _usual_encoding(samples)
        self._latest = ""  # of the last record that was clearly in another encoding than the usual one
        source.encoding = source.encoding or self._usual or UTF8
        if not self._imposed and self._usual in _RARE:
            source.warn(_check_accents(self._usual))

    def decode(self, data: bytes) -> tuple[str, str]:
        """The text, and the encoding that it was in."""
        encoding = self._imposed
        if not encoding and (text := _as_utf8(data)) is not None:
            if self._usual != UTF8 and not data.isascii():
                self._note(UTF8)
            return text, UTF8
        if not encoding and self._usual in _EIGHT_BIT and (text := _as_ordinary_text(data, self._usual)):
            return text, self._usual
        encoding = encoding or self._encoding_of(data)
        try:
            return decode(data, encoding), encoding
        except UnicodeDecodeError as error:
            raise _undecodable(error, encoding) from None

    def _encoding_of(self, data: bytes) -> str:
        if data.isascii():
            return self._note(MARC8)
        if self._usual not in _EIGHT_BIT and is_mostly_utf8(data):
            return UTF8
        likely = likely_encodings(data)
        if self._usual in _EIGHT_BIT:
            likely = [encoding for encoding in likely if encoding not in _RARE or encoding == self._usual]
        if self._usual in likely or (self._usual and not likely):
            return self._usual
        if self._latest in likely and not is_mostly_utf8(data):
            return self._latest
        if len(likely) != 1 or is_mostly_utf8(data):
            raise BadRecord(question(data))
        self._latest = likely[0]
        return self._note(likely[0])

    def _note(self, encoding: str) -> str:
        if not self._usual:
            self._usual = self._source.encoding = encoding
            if encoding in _RARE:
                self._source.warn(_check_accents(encoding))
        elif encoding != self._usual:
            message = _("Le fichier mêle plusieurs codages : des notices sont en %(one)s, d’autres en %(other)s.")
            self._source.warn(message % {"one": label(self._usual), "other": label(encoding)})
        return encoding


def _usual_encoding(samples: Iterable[bytes]) -> str:
    """What most of the first records are in; empty if they do not tell."""
    votes: Counter[str] = Counter()
    doubtful = []
    for data in samples:
        if (text := _as_utf8(data)) is not None or (not data.isascii() and is_mostly_utf8(data)):
            votes.update([] if text is not None and data.isascii() else [UTF8])
        elif len(likely := [MARC8] if data.isascii() else likely_encodings(data)) == 1:
            votes.update(likely)
        else:
            doubtful.append(data)
        if votes.total() + len(doubtful) >= _SAMPLE_RECORDS:
            break
    if votes and (UTF8 in votes or votes.total() >= len(doubtful)):
        return votes.most_common(1)[0][0]
    if len(doubtful) < 2:
        return ""  # one odd record is that record's problem, not the file's
    if len(likely := likely_encodings(b"\n".join(doubtful))) != 1:
        raise UnreadableFile(question(doubtful[0]))
    return likely[0]


def warn_if_garbled(source: Source) -> None:
    """Call before decoding starts. Both cases give `Ã©` for `é`; the text is not repaired on a guess."""
    head = source.head
    if source.encoding and not source.encoding.startswith("utf") and not head.isascii() and is_mostly_utf8(head):
        message = _("Le fichier semble être en UTF-8 ; il est lu en %(encoding)s, comme demandé.")
        source.warn(message % {"encoding": label(source.encoding)})
    elif match := _TWICE_ENCODED.search(head):
        message = _("Des lettres accentuées sont déjà abîmées dans le fichier (« %(word)s ») ; elles le restent.")
        source.warn(message % {"word": quoted(_word_at(head, match.start()).decode("utf-8", "replace"))})


def convert_to_utf8(source: Source, declared: str = "") -> None:
    """For XML and JSON, which have one encoding throughout. What the bytes show outweighs what the file declares."""
    if source.is_transcoded:
        return
    source.encoding = source.encoding or _document_encoding(source, declared)
    if is_bibliographic(source.encoding):
        message = _("Un fichier XML ou JSON ne peut pas être lu en %(encoding)s : enregistrez-le en UTF-8.")
        raise UnreadableFile(message % {"encoding": label(source.encoding)})
    if source.encoding != UTF8:
        source.transcode(source.encoding)


def _document_encoding(source: Source, declared: str) -> str:
    head = source.head
    try:
        named = encoding_named(declared or UTF8)
    except LookupError:
        named = ""
    if named and not named.startswith("utf") and (head.isascii() or not is_mostly_utf8(head)):
        return named
    likely = [UTF8] if is_mostly_utf8(head) else likely_encodings(head)
    if len(likely) > 1 and WINDOWS in likely:
        likely = [WINDOWS]  # XML and JSON are not written in the library encodings
    if len(likely) != 1:
        if len(re.findall(rb"[\x80-\xff]+", head)) > 1:
            raise UnreadableFile(question(head))
        likely = [UTF8]  # one stray byte damages one record
    if declared and likely[0] != named:
        message = _("Le fichier annonce le codage %(declared)s, mais il est en %(actual)s et a été lu ainsi.")
        source.warn(message % {"declared": quoted(declared), "actual": label(likely[0])})
    elif not declared and likely[0] != UTF8:
        source.warn(_check_accents(likely[0]))
    return likely[0]
