"""Builds MARC 21 fields from one zone: subfields, ISBD punctuation and indicators."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.conversion.filing import without_bars
from catalog.conversion.omissions import Ledger
from catalog.conversion.table import CONTROL_VALUE, JOIN, Case, SubfieldRule
from catalog.conversion.values import READINGS, country_names
from catalog.marc.record import FILING_BAR, Subfield, Zone

_MOST_NONFILING = 9
_TRAILING_CODES = "w0142"  # numbers and codes: they take no punctuation and close the field, in this order
_FINAL_MARKS = ".?!…-:;。？！؟"
_OPENING = "a"
_LINKED_TITLE = "t"
_ADDRESS = "u"


class _Piece(NamedTuple):
    rank: int  # among the subfields of the zone
    code: str
    text: str
    rule: SubfieldRule
    openings: tuple[str, ...]  # the text before each filing bar

    @property
    def nonfiling(self) -> str:
        return self.openings[0] if self.openings else ""

    @property
    def is_trailing(self) -> bool:
        return self.rule.to in _TRAILING_CODES


def build_fields(case: Case, ledger: Ledger) -> list[Zone]:
    """The fields that `case` makes of the ledger's zone; what they carry is entered in the ledger."""
    fields = []
    for pieces in _split(list(_pieces(case, ledger)), case.split):
        text = _in_order([piece for piece in pieces if not piece.is_trailing], case.order)
        # A number alone names nothing, except in a link to another record.
        if not text and not any(piece.rule.to == "w" for piece in pieces):
            continue
        counted = text[0] if text and "N" in case.indicators and len(text[0].nonfiling) <= _MOST_NONFILING else None
        indicators = "".join(_indicator(mark, ledger, counted) for mark in case.indicators)
        subfields = _punctuated(text, case)
        leading = [pair for pair in case.lead.items() if pair[0] not in dict(subfields)]
        fields.append(Zone(case.tag, indicators, (*leading, *subfields, *_trailing(pieces, case))))
        ledger.subfields.update(piece.rank for piece in pieces)
        for piece in text:
            if any(lost := piece.openings[piece is counted :]):
                ledger.lost_bars[piece.rank] = lost[-1] + FILING_BAR
    return fields


def _pieces(case: Case, ledger: Ledger) -> Iterator[_Piece]:
    zone = ledger.zone
    for index, (code, value) in enumerate(zone.subfields if zone.value is None else [(CONTROL_VALUE, zone.value)]):
        if (rule := case.subfields.get(code)) is None:
            continue
        text = READINGS[rule.read](value.strip()) or ""
        text, openings = (text, ()) if rule.to == _ADDRESS else without_bars(text, is_prose=case.literal)
        if text:
            yield _Piece(index, code, _formed(text, rule.form), rule, openings)
        else:
            ledger.unreadable.add(index)


def _formed(text: str, form: str) -> str:
    opening, _, closing = form.partition("{}")
    is_formed = text.startswith(opening) and text.endswith(closing.strip())
    return text if is_formed else opening + text + closing


def _split(pieces: list[_Piece], codes: str) -> list[list[_Piece]]:
    groups: list[list[_Piece]] = [[]]
    for piece in pieces:
        if piece.code in codes and any(earlier.code in codes for earlier in groups[-1]):
            groups.append([])
        groups[-1].append(piece)
    return groups


def _in_order(pieces: list[_Piece], order: str) -> list[_Piece]:
    """The codes in `order` come first, in that order; a rule with `follows` closes the opening run of those codes."""
    pieces = sorted(pieces, key=lambda piece: order.index(piece.code) if piece.code in order else len(order))
    ordered = [piece for piece in pieces if not piece.rule.follows]
    for piece in reversed([piece for piece in pieces if piece.rule.follows]):
        place = next((i for i, other in enumerate(ordered) if other.code not in piece.rule.follows), len(ordered))
        ordered.insert(place, piece)
    return ordered


def _punctuated(pieces: list[_Piece], case: Case) -> list[Subfield]:
    subfields: list[list[str]] = []
    for place, piece in enumerate(pieces):
        separator, text = _separator_and_text(pieces, place)
        host = _host(subfields, piece.rule.to, case)
        if host is not None:
            host[1] = _followed_by(host[1], separator, text) + text
            continue
        if subfields and not _closes_linked_title(subfields[-1], separator):
            subfields[-1][1] = _followed_by(subfields[-1][1], separator.rstrip(), text)
        subfields.append([_OPENING if case.joined or piece.rule.to == JOIN else piece.rule.to, text])
    if subfields and case.end and subfields[-1][1][-1] not in _FINAL_MARKS + case.end:
        subfields[-1][1] += case.end[0]
    return [(code, text) for code, text in subfields]


def _closes_linked_title(subfield: list[str], separator: str) -> bool:
    """A link often ends its title with a full stop. It may be an abbreviation's, so it stays and the comma goes."""
    code, text = subfield
    return code == _LINKED_TITLE and text.endswith(".") and separator.strip() == ","


def _separator_and_text(pieces: list[_Piece], place: int) -> tuple[str, str]:
    """Neighbours that are bracketed share one pair of parentheses."""
    piece = pieces[place]
    previous = pieces[place - 1] if place else None
    separator = piece.rule.after.get(previous.code if previous else "", piece.rule.before)
    text = piece.text
    if piece.rule.bracket:
        if text.startswith("(") and text.endswith(")") and text.count("(") == 1:
            text = text[1:-1]
        if not (previous and previous.rule.bracket):
            separator, text = " ", f"({text}"
        if place + 1 == len(pieces) or not pieces[place + 1].rule.bracket:
            text += ")"
    return separator, text


def _host(subfields: list[list[str]], code: str, case: Case) -> list[str] | None:
    """The subfield that takes this text, if it cannot open one of its own."""
    if not subfields:
        return None
    if code == JOIN or case.joined or subfields[-1][0] == case.last:
        return subfields[-1]
    same = next((subfield for subfield in subfields if subfield[0] == code), None)
    if same is None or code in case.repeats:
        return None
    return subfields[-1] if case.running else same


def _followed_by(text: str, separator: str, following: str) -> str:
    """Punctuation that the cataloguer has typed on either side is not doubled."""
    mark = separator.strip()
    if following.startswith((". ", ", ")):
        return text
    if mark and (text.endswith(mark) or (mark == "." and text[-1] in "?!…") or (mark == "," and text[-1] == "-")):
        return text + separator[len(separator.rstrip()) :]
    return text + separator


def _trailing(pieces: list[_Piece], case: Case) -> list[Subfield]:
    pairs = [(piece.rule.to, piece.text) for piece in pieces if piece.is_trailing]
    return sorted(dict.fromkeys([*pairs, *case.add.items()]), key=lambda pair: _TRAILING_CODES.index(pair[0]))


def _indicator(mark: str, ledger: Ledger, counted: _Piece | None) -> str:
    zone = ledger.zone
    match mark:
        case "N":
            return str(len(counted.nonfiling)) if counted else "0"
        case "P" if zone.indicators[1:] == "5":
            ledger.indicators.add(2)
            return "3"
        case "P":
            return "1" if zone.first("m") else "0"
        case "C":
            return "1" if zone.first("a") in country_names() else "2"
    return mark
