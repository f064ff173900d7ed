"""The published layout: its columns, and how a value is written in a cell. Its French words are not translated."""

import re
import unicodedata
from collections.abc import Sequence

from catalog.marc.record import GUIDE_TAG

ZONE, PART, POSITION, VALUE, LABEL, REPEATS = "Zone", "Pos / Ind / SZ", "Pos SZ", "Valeur", "Libellé", "Rép."
PUBLISHED_COLUMNS = (ZONE, PART, POSITION, VALUE, LABEL, REPEATS)
# Ours. SETTINGS holds in JSON what has no other column, so a table that has it is a whole definition.
HELP, SETTINGS = "Aide", "Réglages"

INDICATORS, SUBFIELDS, POSITIONS = "INDICATEURS", "SOUS-ZONES", "POSITIONS DE SOUS-ZONE"
RECORD_TYPES = "Cette zone s'applique aux notices {}."
RECORD_TYPES_SENTENCE = re.compile(r"(?<!sous.)zone s\W?applique (?:aux|à|a)\b([^.]*)(\.?)", re.IGNORECASE)
REPEATABLE = {"R": True, "NR": False, "": None}
NO_STATUS = "?"

_BLANKS = str.maketrans("#␣", "  ")
# What starts a formula, in either width, and what would lose its zeros as a number.
_GUARDED = re.compile(r"'*(?:[-=+@＝＋－＠]|0\d)")
_FEWEST_HEADINGS = 3


def folded(text: str) -> str:
    """Keep letters and digits alone, without case or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text))).casefold()


_HEADINGS = {folded(name): name for name in (*PUBLISHED_COLUMNS, HELP, SETTINGS)} | {
    "repetable": REPEATS,
    "repetabilite": REPEATS,
}


def heading(cell: str) -> str | None:
    return _HEADINGS.get(folded(cell))


def is_header(cells: Sequence[str]) -> bool:
    return len({heading(cell) for cell in cells if len(cell) > 1} - {None}) >= _FEWEST_HEADINGS


def tidied(text: str) -> str:
    """Make one line of the text, as a cell holds it."""
    text = unicodedata.normalize("NFC", text).replace("\u200b", "")
    return re.sub(r"[ \x00-\x1f\x85\u2028\u2029]+", " ", text).strip()


def text_cell(text: str) -> str:
    """An apostrophe in front keeps a spreadsheet from reading the cell as a formula or a number."""
    text = tidied(text).replace("\\$", "$")
    return f"'{text}" if _GUARDED.match(text) else text


def read_text(cell: str) -> str:
    return (cell[1:] if cell.startswith("'") and _GUARDED.match(cell) else cell).replace("\\$", "$")


def value_cell(value: str) -> str:
    return text_cell("".join(each if each.isprintable() and not each.isspace() else "#" for each in value))


def read_value(cell: str) -> str:
    return _whole_number(read_text(cell)).replace("\\#", "#").translate(_BLANKS)


def read_tag(cell: str) -> str | None:
    cell = _whole_number(read_text(cell))
    if folded(cell) in ("guide", "ldr"):
        return GUIDE_TAG
    if re.fullmatch(r"[0-9]{1,3}", cell):
        return cell.zfill(3)
    return cell if re.fullmatch(r"[0-9A-Za-z]{3}|\$[0-9A-Za-z]", cell) else None


def read_indicator(cell: str) -> int | None:
    match = re.fullmatch(r"(?:\\?~|ind(?:icateur|\.)?)? ?([12])", _whole_number(cell), re.IGNORECASE)
    return int(match[1]) if match else None


def read_subfield(cell: str) -> str | None:
    match = re.fullmatch(r"\\?[$‡ǂ] ?([!-~])", cell)
    return match[1] if match else None


def position_cell(start: int, end: int) -> str:
    """Write `0608`, as published, since a spreadsheet makes a date of `06-08`. But it makes `4` of `0004`."""
    if start == end and end < 100:
        return f"{start:02d}"
    return f"{start:02d}{end:02d}" if start > 0 and end < 100 else f"{start:02d}-{end:02d}"


def read_position(cell: str) -> tuple[int, int] | None:
    cell = _whole_number(read_text(cell))
    if match := re.fullmatch(r"([0-9]{1,4}) ?[-‐‑–—à] ?([0-9]{1,4})|([0-9]{1,2})([0-9]{2})", cell):
        start, end = (int(number) for number in match.groups() if number)
        return (start, end) if start <= end else None
    return (int(cell), int(cell)) if re.fullmatch(r"[0-9]{1,2}", cell) else None


def _whole_number(cell: str) -> str:
    return re.sub(r"^([0-9]+)[.,]0$", r"\1", cell)
