"""The ISBD description of a record. Its areas, their order and their punctuation come from the tables."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from catalog.marc import parallel
from catalog.marc.headings import headings_of
from catalog.marc.nonsorting import without_marks
from catalog.marc.punctuation import AREA_SEPARATOR, VALUE_MARK, punctuated, readable, sign_after
from catalog.marc.record import FILING_BAR, MARC21, MarcRecord, Zone
from catalog.marc.tables.definitions import Definitions, cached_on_definitions
from catalog.marc.tables.isbd_rows import Area, IsbdRow
from catalog.marc.tables.rows import ZoneTable

# What tells two records of one title apart, in a list.
BRIEF_AREAS = (Area.TITLE, Area.EDITION, Area.MATERIAL, Area.PUBLICATION, Area.PHYSICAL, Area.SERIES)

_PARALLEL = " = "
_SPACING = re.compile("[ \x00-\x1f\x85\u2028\u2029]+")


class Statement(NamedTuple):
    """One zone in the description. Its text stands apart from the punctuation, since it may run right to left."""

    area: int
    separator: str
    opening: str
    text: str
    closing: str


class _Shown(NamedTuple):
    zone: Zone
    row: IsbdRow
    text: str
    is_twin: bool = False  # the original script of the transliterated zone before it


def isbd_text(record: MarcRecord, definitions: Definitions, areas: Container[int] = tuple(Area)) -> str:
    """Describe the record on one line, whole or in these areas only. An authority gives its heading."""
    return joined(isbd_statements(record, definitions, areas))


def joined(statements: Iterable[Statement]) -> str:
    """Write a run of statements as text. The first one's separator is left out."""
    return "".join(
        f"{each.separator if place else ''}{each.opening}{each.text}{each.closing}"
        for place, each in enumerate(statements)
    )


def shortened(statements: Iterable[Statement], length: int) -> list[Statement]:
    """Keep about this many characters. An ellipsis stands for what is left out."""
    kept: list[Statement] = []
    for each in statements:
        if len(each.text) > length:
            return [*kept, each._replace(text=f"{each.text[: max(length, 0)].rstrip()}…")]
        kept.append(each)
        length -= len(each.text) + len(each.separator)
    return kept


def isbd_statements(
    record: MarcRecord, definitions: Definitions, areas: Container[int] = tuple(Area)
) -> list[Statement]:
    shown = sorted(_shown_zones(record, definitions, areas), key=lambda each: (each.row.area, each.row.order))
    statements: list[Statement] = []
    frame = ""
    for _zone, row, text, is_twin in _with_twins_together(shown, definitions):
        own_frame = "" if row.framed or _has_frame(text, row.frame) else row.frame
        opening, _mark, closing = own_frame.partition(VALUE_MARK)
        separator = AREA_SEPARATOR
        if statements and statements[-1].area == row.area:
            is_label = bool(opening) and not closing
            if is_twin or (row.separator and (own_frame == frame or not is_label)):
                separator = _PARALLEL if is_twin else row.separator
                if own_frame == frame and (is_label or separator == _PARALLEL):  # both stand in one frame
                    statements[-1], opening = statements[-1]._replace(closing=""), ""
        separator = sign_after(statements[-1].text + statements[-1].closing, separator) if statements else ""
        statements.append(Statement(row.area, separator, opening, text, closing))
        frame = own_frame
    return statements


def _has_frame(text: str, frame: str) -> bool:
    """Tell whether the cataloguer has typed the frame already."""
    opening, _mark, closing = frame.partition(VALUE_MARK)
    is_open_to_end = not (opening and closing) or closing not in text[:-1]
    return text.startswith(opening) and text.endswith(closing) and is_open_to_end


def _shown_zones(record: MarcRecord, definitions: Definitions, areas: Container[int]) -> Iterator[_Shown]:
    layouts = _layouts(definitions)
    for zone in headings_of(record, definitions) if definitions.is_authority else record.zones:
        for row, hidden in layouts.get(zone.tag, ()):
            if row.accepts(zone.indicators):
                if row.area in areas and (text := _text(zone, row, hidden, definitions)):
                    yield _Shown(zone, row, text)
                break


def _text(zone: Zone, row: IsbdRow, hidden: frozenset[str], definitions: Definitions) -> str:
    table = definitions.zones[zone.tag]
    write = partial(punctuated, table=table, stores_punctuation=definitions.family == MARC21)
    subfields = [(code, _plain(text)) for code, text in zone.subfields if code not in hidden]
    text = write(subfields)
    if row.framed and (start := write(takewhile(lambda subfield: subfield[0] in row.framed, subfields))):
        framed = start if _has_frame(start, row.frame) else row.frame.replace(VALUE_MARK, start)
        return framed + text.removeprefix(start)
    return text


@cached_on_definitions
def _layouts(definitions: Definitions) -> dict[str, list[tuple[IsbdRow, frozenset[str]]]]:
    """Return each tag's rows in the order in which they are tried, with the codes that each does not show."""
    return {
        tag: [
            (row, hidden_codes(row, table, definitions))
            for row in sorted(table.isbd, key=lambda row: -row.named_indicators)
        ]
        for tag, table in definitions.zones.items()
        if table.isbd
    }


def hidden_codes(row: IsbdRow, table: ZoneTable, definitions: Definitions) -> frozenset[str]:
    coded = [each.code for each in table.subfields if definitions.layout(each)]
    coded += [tag[1] for tag in definitions.references if tag[1] not in table.by_code]
    return frozenset([*row.omitted, *coded, *"0123456789"])


def _plain(text: str) -> str:
    text = readable(text).replace(FILING_BAR, "")
    return text if text.isprintable() and "  " not in text else _SPACING.sub(" ", without_marks(text))


def _with_twins_together(shown: list[_Shown], definitions: Definitions) -> Iterator[_Shown]:
    """Put each zone in an original script after its transliteration. Those of one tag are paired in order."""
    by_tag: dict[tuple[str, IsbdRow], list[int]] = defaultdict(list)
    for place, each in enumerate(shown):
        by_tag[each.zone.tag, each.row].append(place)
    twins: dict[int, int] = {}
    for places in by_tag.values():
        if len(places) > 1 and (
            latin := dict.fromkeys(at for at in places if parallel.is_transliterated(shown[at].zone, definitions))
        ):
            originals = (at for at in places if at not in latin and _is_original(shown[at].zone, definitions))
            twins.update(zip(latin, originals, strict=False))
    moved = set(twins.values())
    for place, each in enumerate(shown):
        if place not in moved:
            yield each
        if place in twins:
            yield shown[twins[place]]._replace(is_twin=True)


def _is_original(zone: Zone, definitions: Definitions) -> bool:
    return parallel.is_non_latin(zone) or parallel.declared_script(zone, definitions) not in ("", parallel.LATIN)
