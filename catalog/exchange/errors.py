"""What can go wrong with a file or a record. `str()` of each is the message for the user."""

import re

from catalog.exchange.translation import gettext as _

# Sought only in what a reader is about to pass over as mere text.
ANY_RECORD = re.compile(rb'\x1e..\x1f|<(?:[\w.-]{1,40}:)?leader>|"leader"\s*:|^(?:=LDR|000) {1,4}\d{5}', re.M)

_QUOTED_LENGTH = 60
_LAYOUT = re.compile("[\t\n\r\xa0\u202f]")


class UnreadableFile(Exception):
    """Nothing in the file can be read."""


class BadRecord(Exception):
    """One record cannot be read, or cannot be written in the chosen syntax."""


class ForeignRecord(BadRecord):
    """A record that is not damaged but of another format. A file that starts with nothing else is refused."""


class TextError(BadRecord):
    """A line of text is not a zone. `line` counts from 1; `reason` is the message without it."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(_("Ligne %(line)d : %(reason)s") % {"line": line, "reason": reason})
        self.line = line
        self.reason = reason


def quoted(text: str) -> str:
    """Return a piece of a file short enough to stand in a message, with what is invisible spelt out: `{U+200E}`."""
    shown = spelt_out(_LAYOUT.sub(" ", text[:_QUOTED_LENGTH]).strip())
    return f"{shown}…" if len(text) > _QUOTED_LENGTH else shown


def spelt_out(text: str) -> str:
    return "".join(character if character.isprintable() else f"{{U+{ord(character):04X}}}" for character in text)


def second_guide() -> BadRecord:
    return BadRecord(_("Voici un second Guide : le texte ne doit contenir qu’une notice."))


def text_outside_subfields(tag: str, text: str) -> BadRecord:
    message = _("La zone %(tag)s a du texte hors de toute sous-zone : « %(text)s ».")
    return BadRecord(message % {"tag": quoted(tag), "text": quoted(text)})


def dollar_read_as_mark(tag: str, text: str) -> str:
    message = _("Zone %(tag)s : « %(text)s » a été lu comme un début de sous-zone. Le signe lui-même s’écrit {dollar}.")
    return message % {"tag": tag, "text": quoted(text)}


def other_syntax() -> BadRecord:
    return BadRecord(_("Ici viennent des notices d’une autre syntaxe : importez-les dans un fichier à part."))


def skipped_text(text: str) -> str:
    return _("Texte hors notice ignoré : « %(text)s ».") % {"text": quoted(text.strip())}
