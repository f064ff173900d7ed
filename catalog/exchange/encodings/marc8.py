"""MARC-8, on pymarc's code tables. pymarc's own converter turns what it does not know into blanks."""

import re
import sys
import unicodedata

from pymarc.marc8_mapping import CODESETS, ODD_MAP

from catalog.exchange.encodings.diacritics import byte_table, composed, in_unicode_order

_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
_ESCAPE = 0x1B
_DESIGNATION = re.compile(rb"\x1b(?:(?P<g1>\$?[)-])|\$?[(,]|\$|(?=[gbps]))!?(?P<set>[0-~])")
_BETWEEN_CONTROLS = re.compile(rb"[\x00-\x1a\x1c-\x1f]|[^\x00-\x1a\x1c-\x1f]+")
_DEFAULT_SETS = byte_table({byte: chr(entry[0]) for byte, entry in CODESETS[_ANSEL].items()})
# How MARC-8 writes a character that it lacks. A diacritic that came before it has by now been put after the `&`.
_REFERENCE = re.compile("&([\u0300-\u036f\ufe20-\ufe23]*)#[xX]([0-9A-Fa-f]{2,6});")
_LINE_SYNTAX = "${"  # MARC-8 has these, and in a text file they would be read as marks


def decode(data: bytes, errors: str = "strict") -> str:
    """Composed (NFC) text. Each subfield starts in the default sets. Raises UnicodeDecodeError on an unknown byte."""
    if _ESCAPE in data:
        text = "".join(_decode_run(data, *run.span(), errors) for run in _BETWEEN_CONTROLS.finditer(data))
    else:
        text = in_unicode_order(data, _DEFAULT_SETS, "marc-8", errors)
    return composed(without_references(text) if "#" in text else text)


def without_references(text: str) -> str:
    """Turn `&#x2019;` into its character. A reference to a control character, or to none, stays as text."""
    return _REFERENCE.sub(_referred_to, text)


def _referred_to(match: re.Match[str]) -> str:
    code = int(match[2], 16)
    if code > sys.maxunicode or unicodedata.category(chr(code)) in ("Cc", "Cs", "Cn") or chr(code) in _LINE_SYNTAX:
        return match[0]
    return chr(code) + match[1]


def _decode_run(data: bytes, position: int, end: int, errors: str) -> str:
    if (run := data[position:end]).isascii() and _ESCAPE not in run:
        return run.decode("ascii")
    sets = [_ASCII, _ANSEL]
    characters: list[str] = []
    diacritics: list[str] = []
    while position < end:
        if designation := data[position] == _ESCAPE and _DESIGNATION.match(data, position, end):
            sets[bool(designation["g1"])] = _ASCII if designation["set"] == b"s" else ord(designation["set"])
            position = designation.end()
            continue
        try:
            character, is_diacritic, position = _character(data, position, sets[data[position] >= 0x80])
        except UnicodeDecodeError:
            if errors == "strict":
                raise
            character, is_diacritic, position = "\ufffd", False, position + 1
        if is_diacritic:
            diacritics.append(character)
        else:
            characters += [character, *diacritics]
            diacritics.clear()
    if diacritics and errors == "strict":
        raise UnicodeDecodeError("marc-8", data, end - 1, end, "diacritic without a letter")
    return "".join(characters) + "\ufffd" * len(diacritics)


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
