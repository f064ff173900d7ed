"""French text written where Django is not known. `catalog.wording` translates it and fills in its placeholders."""

from typing import NamedTuple


def gettext_noop(text: str) -> str:
    """Mark the text for `makemessages`, and leave it as it is."""
    return text


class Wording(NamedTuple):
    """The words of one finding code. Placeholders are the methods of `catalog.wording.particulars.Particulars`."""

    label: str
    problem: str
    advice: str
    doubt: str = ""  # replaces `problem` in a warning or a note, which must not claim an obligation
    fix: str = ""  # the button that applies the finding's correction
