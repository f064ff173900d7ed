"""What the catalogue keeps of a record's links, so that they can be followed backwards."""

import re
from typing import NamedTuple

from catalog.marc.links.numbers import host_number, part_place
from catalog.marc.links.parts import LinkPart, links_of
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import LinkKind, LinkRole

_FIGURES = re.compile("[0-9]+")
_RANK_LENGTH = 60
_UNNUMBERED = "~"  # sorts after figures and letters


class DerivedLink(NamedTuple):
    number: str
    kind: str
    wanted_type: str = ""  # of a heading's authority; empty if the record's zones disagree
    rank: str = ""  # orders the volumes of a series, and the analytics of a host


def derived_links(record: MarcRecord, definitions: Definitions) -> list[DerivedLink]:
    """One link for each number and kind."""
    found: dict[tuple[str, str], DerivedLink] = {}
    for part in links_of(record, definitions):
        kind = part.table.kind
        wanted = part.table.link_type if kind == LinkKind.HEADING else ""
        first = found.get((part.number, kind))
        if first is None:
            rank = _sortable(volume_number(part)) if kind == LinkKind.MEMBER else ""
            found[part.number, kind] = DerivedLink(part.number, kind, wanted, rank)
        elif first.wanted_type != wanted:
            found[part.number, kind] = first._replace(wanted_type="")
    links = list(found.values())
    if host := host_number(record, definitions):
        links.append(DerivedLink(host, LinkKind.PART.value, rank=_sortable(part_place(record.identifier or ""))))
    return links


def volume_number(part: LinkPart) -> str:
    codes = "".join(row.subfields for row in part.table.link_rows(LinkRole.VOLUME_NUMBER))
    return ", ".join(value.strip() for code, value in part.zone.subfields if code in codes and value.strip())


def _sortable(text: str) -> str:
    """`vol. 9` comes before `10`: only the figures count, if there are any."""
    figures = [run.lstrip("0").zfill(8) for run in _FIGURES.findall(text)]
    return (" ".join(figures) or text.casefold() or _UNNUMBERED)[:_RANK_LENGTH]
