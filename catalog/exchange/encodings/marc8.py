"""MARC-8, on pymarc's code tables. pymarc's own converter turns what it does not know into blanks."""

import re
import unicodedata

from pymarc.marc8_mapping import CODESETS, ODD_MAP

_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
_ESCAPE = 0x1B
_DESIGNATION = re.compile(rb"\x1b(?:(?P<g1>\$?[)-])|\$?[(,]|\$|(?=[gbps]))!?(?P<set>[0-~])")
_BETWEEN_CONTROLS = re.compile(rb"[\x00-\x1a\x1c-\x1f]|[^\x00-\x1a\x1c-\x1f]+")


def decode(data: bytes) -> str:
    """Composed (NFC) text. Each subfield starts in the default sets. Raises UnicodeDecodeError on an unknown byte."""
    parts = []
    for match in _BETWEEN_CONTROLS.finditer(data):
        run = match[0]
        is_plain = run.isascii() and _ESCAPE not in run
        parts.append(run.decode("ascii") if is_plain else _decode_run(data, match.start(), match.end()))
    return "".join(parts)


def _decode_run(data: bytes, position: int, end: int) -> str:
    sets = [_ASCII, _ANSEL]
    characters: list[str] = []
    diacritics: list[str] = []
    while position < end:
        if designation := data[position] == _ESCAPE and _DESIGNATION.match(data, position, end):
            sets[bool(designation["g1"])] = _ASCII if designation["set"] == b"s" else ord(designation["set"])
            position = designation.end()
            continue
        character, is_diacritic, position = _character(data, position, sets[data[position] >= 0x80])
        if is_diacritic:
            diacritics.append(character)
        else:
            characters += [character, *diacritics]
            diacritics.clear()
    if diacritics:
        raise UnicodeDecodeError("marc-8", data, end - 1, end, "diacritic without a letter")
    return unicodedata.normalize("NFC", "".join(characters))


def _character(data: bytes, position: int, code_set: int) -> tuple[str, bool, int]:
    """The character, whether it is a diacritic, and where the next one starts."""
    byte = data[position]
    if byte == 0x20:
        return " ", False, position + 1
    table = CODESETS.get(_ANSEL if 0x80 <= byte < 0xA0 else code_set, {})
    if code_set == _EAST_ASIAN:
        end = position + 3
        code = int.from_bytes(data[position:end]) & 0x7F7F7F
        entry = table.get(code) or ((ODD_MAP[code], False) if code in ODD_MAP else None)
    else:
        end = position + 1
        # A table lists its set in one half of the byte range, but either half may be switched to it.
        entry = table.get(byte) or (table.get(byte ^ 0x80) if byte & 0x7F > 0x20 else None)
    if not entry or byte == _ESCAPE:
        raise UnicodeDecodeError("marc-8", data, position, position + 1, "unknown character")
    return chr(entry[0]), bool(entry[1]), end
