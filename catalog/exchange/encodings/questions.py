"""What the user is told about an encoding: a question, a guess, or a byte at fault."""

import re
from collections.abc import Iterable
from itertools import islice

from catalog.exchange.encodings.charsets import IF_IN_DOUBT, UTF8, decode, label, without_cesu8
from catalog.exchange.errors import BadRecord, UnreadableFile, quoted
from catalog.exchange.source import EncodingChoice
from catalog.exchange.translation import gettext as _

_NOT_ASCII = re.compile(rb"[\x80-\xff\x1b][^\x00-\x1a\x1c-\x20]*|&#[xX]")
_WORDS_SHOWN = 3
_REACH = 20  # bytes on either side of the one that is shown


class EncodingQuestion(UnreadableFile):
    """The file can be read once the user has chosen among `choices`."""

    def __init__(self, choices: list[EncodingChoice], message: str = "") -> None:
        super().__init__(message or question(choices))
        self.choices = choices


def choices_for(data: bytes, encodings: Iterable[str], *, for_whole_file: bool) -> list[EncodingChoice]:
    """Show the same words in each encoding that can read them, so that the user can tell which is right."""
    choices = []
    for encoding in encodings:
        if "\ufffd" not in (words := words_of(data, encoding)):
            answer = encoding if for_whole_file else IF_IN_DOUBT + encoding
            choices.append(EncodingChoice(answer, label(encoding), words))
    return choices


def question(choices: list[EncodingChoice]) -> str:
    reading = _("« %(text)s » en %(encoding)s (--encoding %(answer)s)")
    readings = [reading % {"text": each.text, "encoding": each.label, "answer": each.answer} for each in choices]
    message = _(
        "Le codage des caractères est incertain. Indiquez celui qui donne le bon texte : %(readings)s. "
        "Si aucun ne convient, indiquez-en un autre, par exemple cp1250 ou cp1251."
    )
    return message % {"readings": " ; ".join(readings)}


def words_of(data: bytes, encoding: str) -> str:
    """The first few words that depend on the encoding."""
    words = dict.fromkeys(_word_at(data, match.start()) for match in islice(_NOT_ASCII.finditer(data), 20))
    # The degree sign of ISO 5426 is a diacritic on the next blank.
    return quoted(" ".join(decode(word + b" ", encoding, "replace").strip() for word in islice(words, _WORDS_SHOWN)))


def _word_at(data: bytes, position: int) -> bytes:
    before = re.split(rb"\x1f.|\$[a-z]|[\x00-\x20<>\"]", data[max(position - _REACH, 0) : position])[-1]
    return before + re.split(rb"\$[a-z]|[\x00-\x1a\x1c-\x20<>\"]", data[position : position + _REACH])[0]


def word_at(data: bytes, position: int, encoding: str = UTF8) -> str:
    return quoted(decode(_word_at(data, position), encoding, "replace"))


def undecodable(error: UnicodeDecodeError, encoding: str) -> BadRecord:
    data, position = error.object, error.start
    word = word_at(data, position, encoding)
    if len(word) == 1 and data[position - 1 : position] == b" ":
        word = f"{word_at(data, position - 1, encoding)} {word}"
    message = _("L’octet 0x%(byte)02X de « %(word)s » n’est pas valide en %(encoding)s : vérifiez le codage.")
    return BadRecord(message % {"byte": data[position], "word": word, "encoding": label(encoding)})


def guess(data: bytes, encoding: str, declared: str) -> str:
    if declared and declared != encoding:
        message = _(
            "Le Guide annonce le codage %(declared)s, mais le texte laisse supposer que la notice est en %(encoding)s, "
            "et elle a été lue ainsi. Vérifiez « %(words)s »."
        )
    else:
        message = _(
            "Le codage %(encoding)s de cette notice est une supposition, d’après son texte. Vérifiez « %(words)s »."
        )
    return message % {"declared": label(declared), "encoding": label(encoding), "words": words_of(data, encoding)}


def guess_for_file(encoding: str) -> str:
    message = _(
        "Le codage %(encoding)s du fichier est une supposition, d’après son texte. Vérifiez les lettres accentuées."
    )
    return message % {"encoding": label(encoding)}


def odd_text(data: bytes, encoding: str, other: str) -> str:
    message = _("Vérifiez « %(words)s », lu en %(encoding)s : ce serait « %(rival)s » en %(other)s.")
    readings = {"words": words_of(data, encoding), "rival": words_of(data, other)}
    return message % (readings | {"encoding": label(encoding), "other": label(other)})


def cesu8(halves: bytes) -> str:
    message = _("Les octets %(bytes)s ne sont pas de l’UTF-8, mais du CESU-8 ; ils ont été lus « %(character)s ».")
    shown = " ".join(f"0x{byte:02X}" for byte in halves)
    return message % {"bytes": shown, "character": without_cesu8(halves).decode()}


def looks_like_utf8(imposed: str) -> str:
    message = _("Le fichier semble être en UTF-8 ; il est lu en %(encoding)s, comme demandé.")
    return message % {"encoding": label(imposed)}
