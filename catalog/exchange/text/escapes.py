"""How a line of text shows what it could not hold plainly. The names in braces are MARCMaker's."""

import re

_NAMES = {"$": "dollar", "{": "lcub", "#": "num", " ": "blank"}
_CHARACTERS = {name: character for character, name in _NAMES.items()} | {"rcub": "}", "bsol": "\\"}

_BODY = "|".join([*_CHARACTERS, r"U\+(?:10|[0-9A-F])?[0-9A-F]{4}"])
ESCAPE = rf"\{{(?:{_BODY})\}}"
NOTHING = "{}"  # a subfield code or an indicator that is missing altogether
BLANK_INDICATORS = "#._\\ \xa0"

_ESCAPE = re.compile(ESCAPE)
_UNPRINTABLE = r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff\ud800-\udfff]"
_ALWAYS = rf"{_UNPRINTABLE}|\{{(?=(?:{_BODY})\}})"
# A dollar sign stands as it is where nobody would take it for a subfield code: `US$25`, `25 $ CA`.
_IN_TEXT = re.compile(rf"{_ALWAYS}|\A\s|\s\Z|(?<!\S)\$(?=[\w{{$]|{_UNPRINTABLE}|\s\Z)|\$(?=\w(?!\S))")
_IN_CODED = re.compile(rf"{_ALWAYS}|[#$]|[^\S ]")


def escaped_text(value: str) -> str:
    return _IN_TEXT.sub(_escape, value)


def escaped_coded(value: str) -> str:
    """Escape a value in which each position counts, with `#` for a blank."""
    return _IN_CODED.sub(_escape, value).replace(" ", "#")


def escaped_code(code: str) -> str:
    return code if code.isascii() and code.isalnum() else "".join(map(named, code)) or NOTHING


def escaped_indicator(indicator: str) -> str:
    return "#" if indicator == " " else indicator if indicator in ("|", "?", "*", "-") else escaped_code(indicator)


def unescaped(text: str) -> str:
    return _ESCAPE.sub(_character, text) if "{" in text else text


def unescaped_coded(text: str) -> str:
    return unescaped(text.replace("#", " ").replace("\xa0", " "))


def unescaped_code(text: str) -> str:
    return "" if text == NOTHING else unescaped(text)


def _escape(match: re.Match[str]) -> str:
    return named(match[0])


def named(character: str) -> str:
    return "{" + _NAMES.get(character, f"U+{ord(character):04X}") + "}"


def _character(match: re.Match[str]) -> str:
    name = match[0][1:-1]
    return _CHARACTERS.get(name) or chr(int(name[2:], 16))
