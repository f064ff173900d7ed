"""Builds a target's fields from one zone: subfields, punctuation and indicators."""

from dataclasses import dataclass
from functools import lru_cache

from catalog.conversion.conditions import indicators_read
from catalog.conversion.filing import opening_article, without_bars
from catalog.conversion.omissions import Ledger
from catalog.conversion.source import SourceRecord
from catalog.conversion.table import CONTROL_VALUE, JOIN, RELATION, Case, SubfieldRule
from catalog.conversion.target import Target
from catalog.marc.record import FILING_BAR, Subfield, Zone

_NONFILING_COUNT = "N"
_MOST_NONFILING = 9
_FINAL_MARKS = ".?!…-:;。？！؟"
_OPENING = "a"
_LINKED_TITLE = "t"
_ADDRESS = "u"
_ANY_CODE = "*"
_NOT_A_SUBFIELD = -1


@dataclass(slots=True)
class _Piece:
    rank: int  # among the subfields of the zone
    code: str
    text: str
    rule: SubfieldRule
    openings: tuple[str, ...] = ()  # the text before each filing bar that `text` no longer shows


def build_fields(case: Case, ledger: Ledger, source: SourceRecord, target: Target) -> list[Zone]:
    """Return the fields that `case` makes of the ledger's zone, and enter in the ledger what they carry."""
    pieces = _pieces(case, ledger, source, target)
    if case.when.ind1 or case.when.ind2:
        ledger.indicators |= indicators_read(case.when.ind1, case.when.ind2, ledger.zone.indicators)
    if not case.indicators:
        ledger.subfields.update(piece.rank for piece in pieces)
        return [Zone(case.tag, value=piece.text.replace("#", " ")) for piece in pieces]
    fields = []
    for group in _split(pieces, case) if case.split and len(pieces) > 1 else [pieces]:
        text = [piece for piece in group if piece.rule.to not in case.trailing] if case.trailing else group
        # A number alone names nothing, unless it is that of a linked record.
        if not text and not any(piece.rule.read == "record" for piece in group):
            continue
        if case.is_reordered and len(text) > 1:
            text = [text[place] for place in _order(case, tuple([piece.code for piece in text]))]
        subfields = _punctuated(text, case, target.punctuates)
        if (case.trailing and len(text) < len(group)) or case.add:
            subfields += _trailing(group, case)
        if case.lead:
            subfields[:0] = [pair for pair in case.lead.items() if pair[0] not in dict(subfields)]
        indicators, counted = case.indicators, None
        for mark in indicators if case.is_computed else ():
            if mark == _NONFILING_COUNT:
                count, counted = _nonfiling(text, ledger, source)
                indicators = indicators.replace(mark, str(count))
            elif mark.isupper():
                indicators = indicators.replace(mark, target.indicator(mark, ledger))
        fields.append(Zone(case.tag, indicators, tuple(subfields)))
        for piece in group:
            ledger.subfields.add(piece.rank)
            if piece.openings:
                _enter_bars(piece.rank, piece.openings[piece is counted :], ledger)
    return fields


def _enter_bars(rank: int, lost: tuple[str, ...], ledger: Ledger) -> None:
    """Note in the ledger whether a filing bar is lost. It is not if one of the fields made of the zone keeps it."""
    if any(lost):
        ledger.bars = {rank: lost[-1] + FILING_BAR, **ledger.bars}
    else:
        ledger.bars = {**ledger.bars, rank: ""}


def _pieces(case: Case, ledger: Ledger, source: SourceRecord, target: Target) -> list[_Piece]:
    zone, rules = ledger.zone, case.subfields
    pieces = []
    if (rule := rules.get(RELATION)) and rule.reading:
        relation = rule.reading(f"{zone.tag} {zone.indicators[:1].replace(' ', '#')}", source)
        if isinstance(relation, str):
            ledger.indicators |= {1}
            pieces.append(_Piece(_NOT_A_SUBFIELD, RELATION, relation, rule))
    for rank, (code, value) in enumerate(zone.subfields if zone.value is None else [(CONTROL_VALUE, zone.value)]):
        rule = rules.get(code)
        while rule:
            text = rule.reading(value.strip(), source) if rule.reading else value.strip()
            if isinstance(text, tuple):
                ledger.left = {**ledger.left, rank: text.left}
                text = text.text
            openings: tuple[str, ...] = ()
            if text and FILING_BAR in text and rule.to not in (_ADDRESS, CONTROL_VALUE):
                text, openings = _unbarred(text, case, target)
            if text:
                pieces.append(_Piece(rank, code, _formed(text, rule.form) if rule.form else text, rule, openings))
            else:
                ledger.unreadable |= {rank}
            rule = rule.also
    return pieces


def _unbarred(text: str, case: Case, target: Target) -> tuple[str, tuple[str, ...]]:
    text, openings = without_bars(text, is_prose=case.literal)
    if not (target.filing_marks and openings and openings[0]) or case.literal:
        return text, openings
    begin, end = target.filing_marks
    return begin + openings[0] + end + text[len(openings[0]) :], ("", *openings[1:])


def _nonfiling(pieces: list[_Piece], ledger: Ledger, source: SourceRecord) -> tuple[int, _Piece | None]:
    """Return how many characters filing skips, and the piece whose filing bar the count stands for."""
    piece = next((piece for piece in pieces if piece.rule.to == _OPENING), None)
    if piece is None:
        return 0, None
    opening = piece.openings[0] if piece.openings else opening_article(piece.text, ledger.zone, source)
    if len(opening) > _MOST_NONFILING:
        return 0, None
    # Marks are counted only along with an article.
    return len(opening) if any(map(str.isalnum, opening)) else 0, piece


def _formed(text: str, form: str) -> str:
    opening, _, closing = form.partition("{}")
    is_formed = text.startswith(opening) and text.endswith(closing.strip())
    return text if is_formed else opening + text + closing


def _split(pieces: list[_Piece], case: Case) -> list[list[_Piece]]:
    groups: list[list[_Piece]] = [[]]
    for piece in pieces:
        if piece.code in case.split and any(earlier.code in case.split for earlier in groups[-1]):
            groups.append([])
        groups[-1].append(piece)
    for code in case.shared:
        latest = [piece for piece in pieces if piece.code == code][:1]
        for group in groups:
            own = [piece for piece in group if piece.code == code]
            group += [] if own else latest
            latest = own[-1:] or latest
    return groups


@lru_cache(5000)
def _order(case: Case, codes: tuple[str, ...]) -> list[int]:
    """The codes in `order` come first, in that order; a rule with `follows` closes the opening run of those codes."""
    places = sorted(range(len(codes)), key=lambda place: (case.order + codes[place]).index(codes[place]))
    follows = [case.subfields[code].follows for code in codes]
    ordered = [place for place in places if not follows[place]]
    for place in reversed([place for place in places if follows[place]]):
        others = (rank for rank, other in enumerate(ordered) if codes[other] not in follows[place])
        ordered.insert(next(others, len(ordered)), place)
    return ordered


def _punctuated(pieces: list[_Piece], case: Case, between_subfields: bool) -> list[Subfield]:
    codes: list[str] = []
    texts: list[str] = []
    previous = ""
    for place, piece in enumerate(pieces):
        text, rule = piece.text, piece.rule
        separator = rule.after.get(previous, rule.before)
        previous = piece.code
        if rule.bracket:
            separator, text = _bracketed(pieces, place, separator)
        if codes:
            may_join = case.joined or case.last or rule.to[0] == JOIN or rule.to in codes
            if may_join and (host := _host(codes, rule.to, case)) is not None:
                texts[host] = _followed_by(texts[host], separator, text) + text
                continue
            if between_subfields and separator != " " and _takes_mark(codes[-1], texts[-1], separator):
                texts[-1] = _followed_by(texts[-1], separator.rstrip(), text)
        codes.append(_OPENING if case.joined else rule.to.lstrip(JOIN) or _OPENING)
        texts.append(text)
    if texts and case.opening:
        texts[0] = case.opening + texts[0]
    if texts and case.end and texts[-1][-1] not in _FINAL_MARKS + case.end:
        texts[-1] += case.end[0]
    return list(zip(codes, texts, strict=True))


def _takes_mark(code: str, text: str, separator: str) -> bool:
    """A link often ends its title with a full stop. It may be an abbreviation's, so it stays and the comma goes."""
    return not (code == _LINKED_TITLE and text.endswith(".") and separator.strip() == ",")


def _bracketed(pieces: list[_Piece], place: int, separator: str) -> tuple[str, str]:
    """Neighbours that are bracketed share one pair of parentheses."""
    text = pieces[place].text
    if text.startswith("(") and text.endswith(")") and text.count("(") == 1:
        text = text[1:-1]
    if not (place and pieces[place - 1].rule.bracket):
        separator, text = " ", f"({text}"
    if place + 1 == len(pieces) or not pieces[place + 1].rule.bracket:
        text += ")"
    return separator, text


def _host(codes: list[str], code: str, case: Case) -> int | None:
    """Return the place of the subfield that takes this text, if it cannot open one of its own."""
    if code == JOIN or case.joined or codes[-1] == case.last:
        return -1
    wanted = code[-1]
    if wanted not in codes or (wanted == code and (code in case.repeats or case.repeats == _ANY_CODE)):
        return None
    return -1 if case.running else len(codes) - 1 - codes[::-1].index(wanted)


def _followed_by(text: str, separator: str, following: str) -> str:
    """Punctuation that the cataloguer has typed on either side is not doubled."""
    mark = separator.strip()
    if following.startswith((". ", ", ")):
        return text
    if mark and (text.endswith(mark) or (mark == "." and text[-1] in "?!…") or (mark == "," and text[-1] == "-")):
        return text + separator[len(separator.rstrip()) :]
    return text + separator


def _trailing(pieces: list[_Piece], case: Case) -> list[Subfield]:
    """Numbers and codes take no punctuation, and close the field in the order of `trailing`."""
    pairs = dict.fromkeys((piece.rule.to, piece.text) for piece in pieces if piece.rule.to in case.trailing)
    given = {code for code, _text in pairs}
    added = [pair for pair in case.add.items() if pair[0] not in given]
    return sorted([*pairs, *added], key=lambda pair: case.trailing.find(pair[0]))
