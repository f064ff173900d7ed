"""The numbers by which records name one another."""

import re

from catalog.marc.headings import authority_number
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions

NUMBER = re.compile("[0-9]{8}")
_IDENTIFIER = re.compile(
    r"(?P<stem>(?:FRBNF|LOCAL)(?P<number>[0-9]{8}))(?:(?P<rank>[0-9]{3})(?P<inner>[0-9]{3})[0-9X])?"
)
MOST_PARTS = 999


def is_part(record: MarcRecord, definitions: Definitions) -> bool:
    """Whether the record is an analytic, which shares the digits of its host's 001."""
    return any(row.pattern.matches(record.guide) for row in definitions.part_types)


def record_number(record: MarcRecord, definitions: Definitions) -> str:
    """What a link calls this record: the eight digits of its 001, or else all of it. An analytic has no number."""
    if definitions.is_authority:
        return authority_number(record)
    if is_part(record, definitions):
        return ""
    identifier = (record.identifier or "").strip()
    match = _IDENTIFIER.fullmatch(identifier)
    return match["number"] if match else identifier


def host_number(record: MarcRecord, definitions: Definitions) -> str:
    """The number of an analytic's host; empty for any other record."""
    match = _IDENTIFIER.fullmatch((record.identifier or "").strip()) if is_part(record, definitions) else None
    return match["number"] if match and match["rank"] else ""


def identifier_stem(identifier: str) -> str:
    """What a host and its analytics share, such as `FRBNF38376174`; empty if the 001 is built otherwise."""
    match = _IDENTIFIER.fullmatch(identifier.strip())
    return match["stem"] if match else ""


def part_rank(identifier: str) -> int:
    match = _IDENTIFIER.fullmatch(identifier.strip())
    return int(match["rank"] or 0) if match else 0


def part_place(identifier: str) -> str:
    """An analytic's rank, such as `3`, or `3.1` for one inside it."""
    match = _IDENTIFIER.fullmatch(identifier.strip())
    ranks = [int(match[name] or 0) for name in ("rank", "inner")] if match else []
    return ".".join(str(rank) for rank in ranks if rank)


def part_identifier(stem: str, rank: int) -> str:
    """The stem, the rank, three zeros and the BnF's check character."""
    body = f"{stem}{rank:03d}000"
    check = sum(place * int(digit) for place, digit in enumerate(filter(str.isdecimal, body), 1)) % 11
    return body + ("X" if check == 10 else str(check))
