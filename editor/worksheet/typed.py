"""Stored text as an input shows it, and back. Browsers alter control characters, so those are shown as signs."""

import re

_SIGNS = {**{chr(code): chr(0x2400 + code) for code in range(0x20)}, "\x7f": "\u2421"}
_TO_SIGNS = str.maketrans({**_SIGNS, **{chr(code): "\ufffd" for code in range(0xD800, 0xE000)}})
_LINE_BREAKS = re.compile("[\r\n]+")
BLANK = "#"


def shown(value: str) -> str:
    return value if value.isprintable() else value.translate(_TO_SIGNS)


def restored(typed: str, before: str) -> str:
    """Turn signs back into control characters, but only into those that the text had."""
    typed = _LINE_BREAKS.sub(" ", typed)
    for character in set(before) if not before.isprintable() else ():
        if (sign := shown(character)) not in before:
            typed = typed.replace(sign, character)
    return typed


def has_line_break(typed: str) -> bool:
    return _LINE_BREAKS.search(typed) is not None


def shown_coded(value: str) -> str:
    """Show blanks as the manuals write them, unless the value holds that very character."""
    return shown(value) if BLANK in value else shown(value).replace(" ", BLANK)


def restored_coded(typed: str, before: str) -> str:
    return restored(typed if BLANK in before else typed.replace(BLANK, " "), before)


def reads_the_same(typed: str, value: str) -> bool:
    return shown(typed).replace(" ", BLANK) == shown(value).replace(" ", BLANK)
