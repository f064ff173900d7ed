"""A library of any size, made of copies of the real records in which rare words vary and links reach their targets.

A record depends only on its rank, so a smaller library is the beginning of a larger one.
"""

import re
from collections import Counter
from functools import lru_cache
from hashlib import blake2b
from random import Random
from typing import NamedTuple

from stdnum import ean

from catalog.definitions.registry import current_formats
from catalog.marc import headings
from catalog.marc.links import copies
from catalog.marc.links.following import refreshed_part, renumbered_part
from catalog.marc.links.numbers import is_part, part_identifier, record_number
from catalog.marc.links.parts import parts_of, targets_format
from catalog.marc.record import IDENTIFIER_TAG, Zone
from catalog.marc.tables.link_rows import LinkKind
from catalog.marc.tables.rows import CheckDigit
from tests.benchmarks import samples

_WORD = re.compile(r"\b([A-Za-zÀ-ÖØ-öø-ÿ]{4,})\b")
_RARE_UP_TO = 3  # real records that hold the word
_VOCABULARY = 20_000_000
_SYLLABLES = [
    onset + vowel
    for onset in ["b", "c", "ch", "d", "f", "g", "l", "m", "n", "p", "r", "s", "t", "tr", "v"]
    for vowel in ["a", "é", "i", "o", "on", "ou"]
]


class _Text(NamedTuple):
    """A subfield. `owner` is 0 for the record's own text, and else counts the links of its zone."""

    code: str
    pieces: list[str]  # fixed text and rare words in turn
    owner: int = 0
    target: int | None = None  # the place among the real records of the one that this subfield names
    is_bar_code: bool = False


def library_file(folder, count):
    path = folder / f"library-{count}.mrc"
    if not path.exists():
        samples.write_file(path, _Library().records(count))
    return path


class _Library:
    def __init__(self):
        self._formats, self._real = current_formats(), samples.real_records(samples.INTERMARC)
        self._places = {
            (marc.format_code, record_number(marc, self._formats[marc.format_code])): place
            for place, marc in enumerate(self._real)
        }
        self._frequencies = Counter(word for marc in self._real for word in _words_in(marc))
        self._choices = Random(0)
        self._models = [[self._model(zone, marc) for zone in marc.zones] for marc in self._real]

    def records(self, count):
        chances, host = Random(0), 0
        for rank in range(count):
            copy, place = divmod(rank, len(self._real))
            marc = self._real[place]
            identifier = f"FRBNF{samples.number_of(rank)}0"
            if is_part(marc, self._formats[marc.format_code]):
                identifier = part_identifier(f"FRBNF{samples.number_of(host)}", rank - host)
            elif not marc.is_authority:
                identifier, host = part_identifier(f"FRBNF{samples.number_of(rank)}", 0), rank
            zones = (
                zone._replace(value=identifier) if zone.tag == IDENTIFIER_TAG else zone
                for zone in self._zones(self._models[place], copy, rank, chances)
            )
            yield marc._replace(zones=tuple(zones))

    def _zones(self, models, copy, rank, chances):
        for zone, texts, moved in models:
            if not texts:
                yield zone
                continue
            # Half the links go to an earlier copy, the earliest the likeliest: a few targets are named by thousands.
            owners = [copy] + [
                int((copy + 1) ** chances.random()) - 1 if each and chances.random() < 0.5 else copy for each in moved
            ]
            subfields = tuple([(text.code, self._written(text, owners[text.owner], rank)) for text in texts])
            yield Zone(zone.tag, zone.indicators, subfields)

    def _written(self, text, copy, rank):
        pieces = text.pieces
        if text.target is not None:
            return samples.number_of(copy * len(self._real) + text.target)
        if text.is_bar_code:
            return f"9782{rank:08d}" + ean.calc_check_digit(f"9782{rank:08d}")
        if len(pieces) == 1 or not copy:
            return "".join(pieces)
        return "".join([_other_word(piece, copy) if place % 2 else piece for place, piece in enumerate(pieces)])

    def _model(self, zone, marc):
        """Return the zone, its subfields, and for each of its links whether we chose the target."""
        definitions = self._formats[marc.format_code]
        table = definitions.zones.get(zone.tag)
        moved = []
        for part in reversed(parts_of(zone, table)):
            relinked = self._relinked(part._replace(zone=zone), marc, definitions)
            zone = relinked or zone
            moved.insert(0, bool(relinked))
        texts = [self._text(code, value, table) for code, value in zone.subfields]
        for owner, part in enumerate(parts_of(zone, table), 1):
            texts[part.start : part.stop] = [text._replace(owner=owner) for text in texts[part.start : part.stop]]
            target = self._places.get((targets_format(table, definitions).code, part.number))
            texts[part.link_index] = texts[part.link_index]._replace(target=target)
        return zone, texts, moved

    def _relinked(self, part, marc, definitions):
        """The zone with a target of the right type among the real records, if its own is not one of them."""
        theirs = targets_format(part.table, definitions)
        if marc.is_authority or (theirs.code, part.number) in self._places:
            return None
        candidates = [key for key in self._places if key[0] == theirs.code and key[1]]
        for key in self._choices.sample(candidates, len(candidates)):
            target, number = self._real[self._places[key]], key[1]
            if target is marc or not copies.accepting_row(part, marc, target, definitions):
                continue
            if target.is_authority and not headings.is_linkable(target, definitions):
                continue
            if part.table.kind == LinkKind.HEADING:
                return headings.transfer(part.zone, part.table, number, headings.headings_of(target, definitions)[0])
            return refreshed_part(renumbered_part(part, number), marc, target, target, definitions)
        return None

    def _text(self, code, value, table):
        row = table.by_code.get(code) if table else None
        if row and (row.positions or row.positions_from or row.code_list or row.check_digit):
            return _Text(code, [value], is_bar_code=row.check_digit in (CheckDigit.ISBN, CheckDigit.EAN))
        pieces = [""]
        for place, piece in enumerate(_WORD.split(value)):
            if place % 2 and self._frequencies[piece.lower()] <= _RARE_UP_TO:
                pieces += [piece, ""]
            else:
                pieces[-1] += piece
        return _Text(code, pieces)


def _words_in(marc):
    return {word.lower() for zone in marc.zones for _code, value in zone.subfields for word in _WORD.findall(value)}


@lru_cache(maxsize=100_000)
def _other_word(word, copy):
    """An invented word, the same throughout one copy, drawn by Zipf's law."""
    chance = int.from_bytes(blake2b(f"{copy} {word.lower()}".encode(), digest_size=4).digest()) / 2**32
    # The commonest words of a language are not drawn: the real records supply them.
    rank, invented = int(1_000 * (_VOCABULARY / 1_000) ** chance), ""
    while rank:
        rank, syllable = divmod(rank, len(_SYLLABLES))
        invented += _SYLLABLES[syllable]
    return invented.capitalize() if word[0].isupper() else invented
