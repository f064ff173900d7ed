"""The marks around words that do not file, such as an article: `U+0098 Le U+009C Zèbre`."""

import re

# Some systems send the MARC-8 bytes 88 and 89 as the characters of the same number.
_STARTS, _ENDS = "\x98\x88", "\x9c\x89"
MARKS = _STARTS + _ENDS
MARKED = re.compile(f"[{_STARTS}]([^{MARKS}]*)[{_ENDS}]")

_WITHOUT_MARKS = dict.fromkeys(map(ord, MARKS))
# An end mark may stand alone. Aleph and Alma write `<<Der>> Bär`, but longer text in such brackets is a quotation.
_SKIPPED = re.compile(rf"{MARKED.pattern}|^[^{MARKS}]*[{_ENDS}]|^\W{{0,2}}<<\w{{1,5}}['’ -]?>>")


def without_marks(text: str) -> str:
    return text if text.isprintable() else text.translate(_WITHOUT_MARKS)


def filed_part(text: str) -> str:
    """Return the text less the words that are marked as not filing, or all of it if that leaves nothing."""
    if text.isprintable() and "<<" not in text:
        return text
    return _SKIPPED.sub("", text).strip() or text
