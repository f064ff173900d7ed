"""The encoding of an XML or JSON file, which has one throughout, and what can be said of any file's first bytes."""

import re

from catalog.exchange.encodings import questions
from catalog.exchange.encodings.charsets import (
    RARE,
    UTF8,
    WINDOWS,
    encoding_named,
    is_bibliographic,
    is_mostly_utf8,
    label,
    shows_utf8,
)
from catalog.exchange.encodings.evidence import CLEAR_LEAD, Scores
from catalog.exchange.errors import UnreadableFile, quoted
from catalog.exchange.source import HEAD_BYTES, InputFile
from catalog.exchange.translation import gettext as _

_TWICE_ENCODED = re.compile(rb"\xc3\x83\xc2[\xa2\xa7-\xaa\xae\xb4]")
_AMID_ASCII = re.compile(rb"[\x80-\xff]+(?:[\x00-\x7f]{1,8}[\x80-\xff]+)*")
_CONTEXT = 20
_SAMPLE_PIECES = 400


def warn_if_garbled(source: InputFile) -> None:
    """Call before decoding starts. Both cases give `Ã©` for `é`; the text is not repaired on a guess."""
    head = source.head
    if source.encoding and not source.encoding.startswith("utf") and not head.isascii() and is_mostly_utf8(head):
        source.warn(questions.looks_like_utf8(source.encoding))
    elif match := _TWICE_ENCODED.search(head):
        message = _("Des lettres accentuées sont déjà abîmées dans le fichier (« %(word)s ») ; elles le restent.")
        source.warn(message % {"word": questions.word_at(head, match.start())})


def convert_to_utf8(source: InputFile, declared: str = "") -> None:
    """What the file declares holds, unless it declares UTF-8 and is not, or the reverse."""
    if source.is_transcoded:
        return
    source.encoding = source.encoding or _document_encoding(source, declared)
    if is_bibliographic(source.encoding):
        message = _("Un fichier XML ou JSON ne peut pas être lu en %(encoding)s : enregistrez-le en UTF-8.")
        raise UnreadableFile(message % {"encoding": label(source.encoding)})
    if source.encoding != UTF8:
        source.transcode(source.encoding)


def _document_encoding(source: InputFile, declared: str) -> str:
    try:
        named = encoding_named(declared or UTF8)
    except LookupError:
        named = ""
    pieces = _pieces_beyond_ascii(source)
    sample = b"\n".join(pieces)
    is_utf8 = bool(pieces) and is_mostly_utf8(sample)
    if named and not named.startswith("utf") and not is_utf8:
        return named
    if is_utf8 or not pieces or shows_utf8(sample):
        if declared and named != UTF8:
            message = _("Le fichier annonce le codage %(declared)s, mais il est en %(actual)s et a été lu ainsi.")
            source.warn(message % {"declared": quoted(declared), "actual": label(UTF8)})
        return UTF8
    scores = Scores(sample, (WINDOWS, *RARE))
    best, second, *others = sorted(scores.oddness, key=lambda each: scores.oddness[each] + (each in RARE))
    lead = scores.oddness[second] + (second in RARE) - scores.oddness[best] - (best in RARE)
    if lead < CLEAR_LEAD or not scores.is_plausible(best):
        if source.encoding_in_doubt:
            return source.encoding_in_doubt
        if scores.count == 1 and not scores.is_plausible(WINDOWS):
            return UTF8  # one stray byte damages one record
        raise questions.EncodingQuestion(questions.choices_for(sample, (best, second, *others), for_whole_file=True))
    if declared:
        message = _(
            "Le fichier annonce le codage %(declared)s, mais son texte laisse supposer qu’il est en %(actual)s, "
            "et il a été lu ainsi. Vérifiez les lettres accentuées."
        )
        source.warn(message % {"declared": quoted(declared), "actual": label(best)})
    else:
        source.warn(questions.guess_for_file(best))
    return best


def _pieces_beyond_ascii(source: InputFile) -> list[bytes]:
    """The first places that can show the encoding, however far into the file they are."""
    pieces: list[bytes] = []
    size = 0
    with source.looking_ahead() as chunks:
        for chunk in chunks:
            for match in () if chunk.isascii() else _AMID_ASCII.finditer(chunk):
                before = chunk[max(match.start() - _CONTEXT, 0) : match.start()]
                after = chunk[match.end() : match.end() + _CONTEXT]
                pieces.append(re.split(rb"[\x80-\xff]", before)[-1] + match[0] + re.split(rb"[\x80-\xff]", after)[0])
                size += len(pieces[-1])
                if len(pieces) == _SAMPLE_PIECES or size > HEAD_BYTES:
                    return pieces
    return pieces
