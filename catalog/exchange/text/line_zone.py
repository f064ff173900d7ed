"""Reads one line of text as a zone, in the dialects that people type and paste."""

import re
from enum import Enum, auto

from catalog.exchange import structure
from catalog.exchange.errors import BadRecord, dollar_read_as_mark, quoted
from catalog.exchange.text import escapes
from catalog.exchange.translation import gettext as _
from catalog.marc.record import CODED_SUBFIELD, Subfield, Zone, is_control_tag

CODED_LENGTH = 10
GAP = " \t\xa0"


class Dialect(Enum):
    TYPED = auto()  # `245 1# $a Titre`: ours and the manuals'. Blanks that count are shown; others only separate
    ALIGNED = auto()  # `245 1  $aTitre `, `001    X`: BnF extracts. Nothing is escaped and every blank counts
    DUMPED = auto()  # `245 1  $a Titre` under a bare Guide, as yaz-marcdump prints. Likewise
    COLLAPSED = auto()  # `245 1. $a Titre`: copied from a web page, which has run blanks together


_VERBATIM = (Dialect.ALIGNED, Dialect.DUMPED)
_SYMBOL = rf"{escapes.ESCAPE}|\{{\}}"
_TAG = r"(?:[0-9A-Za-z]|\{U\+00[3-7][0-9A-F]\})[0-9A-Za-z]{2}"
_TAGGED = re.compile(rf"[{GAP}]*(?:\{{(?P<control>\w{{3}})\}}|(?P<tag>{_TAG}))(?:[{GAP}]|$|(?=\$))(?P<rest>.*)", re.S)
_INVISIBLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_LONGEST_INDICATORS = 30  # with their escapes and the blanks around them
_INDICATOR = re.compile(rf"{_SYMBOL}|.", re.S)
_DATA_IN_CONTROL_ZONE = re.compile(rf"(?:{_SYMBOL}|[^$]){{2}} \$(?:{_SYMBOL}|\w)(?: |$)")
_FIRST_DAGGER = re.compile(r"[^$‡ǂ]*([‡ǂ])")
_FIRST_MARK = re.compile(rf"\$({_SYMBOL}|[0-9A-Za-z])")
# A capital is a code only before a blank: `25 $US` is a price.
_CODE = rf"({_SYMBOL}|[0-9a-z]|[A-Z](?![^{GAP}]))"
_AMOUNT = r"\d{1,4}[.,]\d\d(?!\d)"
_MARK = re.compile(rf"[{GAP}]\${_CODE}")
_MARK_UNLESS_PRICE = re.compile(rf"[{GAP}]\$(?!{_AMOUNT}){_CODE}")
_ANY_MARK = re.compile(rf"[{GAP}]?\${_CODE}")
_GLUED_LETTER = re.compile(rf"[^{GAP}]\$[a-z]")
_GLUED_BEFORE_BLANK = re.compile(rf"[^{GAP}]\$[a-z0-9][{GAP}]")
_DOUBTFUL_PRICE = re.compile(rf"[{GAP}]\$(?!{_AMOUNT})\d[\d.,]")
_ACCENTED_CODE = re.compile(rf"[{GAP}]\$([^\W\x00-\x7f])")


def parse_zone(line: str, dialect: Dialect, warnings: list[str]) -> Zone:
    match = _TAGGED.fullmatch(line)
    if not match:
        raise _not_a_zone(line)
    tag, rest = match["control"] or match["tag"], match["rest"]
    if match["control"] or (is_control_tag(tag) and not _DATA_IN_CONTROL_ZONE.match(rest)):
        return Zone(tag, value=_control_value(tag, rest, dialect, warnings))
    before, dollar, after = _with_dollar_marks(rest).partition("$")
    if dollar and len(before) < _LONGEST_INDICATORS and _INVISIBLE.search(before):
        warnings.append(structure.stray_beside_indicators(tag, before.rstrip(GAP)))
        before = _INVISIBLE.sub("", before)
    indicators = _indicators(before)
    if indicators is None and not tag.isdigit():
        raise _not_a_zone(line)
    if indicators is None:
        message = _(
            "Après l’étiquette %(tag)s viennent deux indicateurs (# pour un blanc), puis les sous-zones "
            "($a …), et non « %(text)s »."
        )
        raise BadRecord(message % {"tag": tag, "text": quoted(before)})
    if not dollar and not tag.isdigit() and not (tag.isupper() or re.search(r"[#\d{]", line)):
        raise _not_a_zone(line)
    is_compact = bool(before) and before[-1] not in GAP
    tag = escapes.unescaped(tag)
    return Zone(tag, indicators, _subfields(tag, dollar + after, is_compact, dialect, warnings) if dollar else ())


def _with_dollar_marks(text: str) -> str:
    """Where a double dagger opens the subfields, as in OCLC's and Koha's displays, a dollar sign is only text."""
    if not (match := _FIRST_DAGGER.match(text)):
        return text
    return text.replace("$", escapes.named("$")).replace(match[1], "$")


def _not_a_zone(line: str) -> BadRecord:
    message = _("« %(text)s » ne commence pas par une étiquette de zone. Chaque zone tient sur une seule ligne.")
    return BadRecord(message % {"text": quoted(line)})


def _control_value(tag: str, text: str, dialect: Dialect, warnings: list[str]) -> str:
    if dialect in _VERBATIM:
        return text.removeprefix("   ") if dialect is Dialect.ALIGNED else text
    trimmed = text.rstrip(GAP)
    if trimmed != text and " " not in trimmed:
        warnings.append(
            _("Zone %(tag)s : les espaces en fin de ligne sont ignorées ; un blanc s’écrit #.") % {"tag": tag}
        )
        text = trimmed
    if dialect is Dialect.TYPED and text.startswith(" "):
        message = _("Zone %(tag)s : les espaces en trop après l’étiquette sont gardées comme des blancs (#).")
        warnings.append(message % {"tag": tag})
    if dialect is Dialect.COLLAPSED and " " in text:
        warnings.append(_lost_blanks(tag))
    return escapes.unescaped_coded(text)


def _lost_blanks(place: str) -> str:
    message = _("Zone %(place)s : des blancs ont pu se perdre à la copie et décaler les positions. Vérifiez-les.")
    return message % {"place": place}


def _indicators(text: str) -> str | None:
    """Return the indicators before the first `$`, or None if the text does not say which is which."""
    symbols = _INDICATOR.findall(text.replace("\t", " ")[:100])
    shown = [symbol for symbol in symbols if symbol not in GAP]
    if len(shown) == 2:
        symbols = shown
    elif not shown:
        return "  " if not text.strip(GAP) else None
    elif len(shown) > 2 or shown[0] not in symbols[:2] or (len(symbols) < 3 and symbols[0] not in GAP):
        return "  " if shown == ["#"] or shown == ["."] else None
    return "".join(
        " " if symbol in escapes.BLANK_INDICATORS else escapes.unescaped_code(symbol) for symbol in symbols[:2]
    )


def _subfields(tag: str, text: str, is_compact: bool, dialect: Dialect, warnings: list[str]) -> tuple[Subfield, ...]:
    first = _FIRST_MARK.match(text)
    if not first or _ACCENTED_CODE.search(text):
        message = _("Dans la zone %(tag)s, le code qui suit $ doit être un chiffre ou une lettre sans accent.")
        raise BadRecord(message % {"tag": tag})
    body = text[first.end() :]
    is_spaced = dialect is not Dialect.ALIGNED and body[:1] in GAP
    pieces = _mark_pattern(tag, body, is_spaced, is_compact, dialect, warnings).split(body)
    codes, values = [first[1], *pieces[1::2]], pieces[0::2]
    values[-1] = _without_line_end(codes[-1], values[-1], dialect)
    subfields = []
    for code, value in zip(codes, values, strict=True):
        is_coded = code == CODED_SUBFIELD
        starts_with_data = dialect is Dialect.ALIGNED or (is_coded and not is_spaced and len(value) == CODED_LENGTH)
        content = value if starts_with_data or value[:1] not in GAP else value[1:]
        if dialect not in _VERBATIM:
            content = escapes.unescaped_coded(content) if is_coded else escapes.unescaped(content.strip(GAP))
        if is_coded and dialect is Dialect.COLLAPSED and len(content) < CODED_LENGTH:
            warnings.append(_lost_blanks(f"{tag} ${code}"))
        subfields.append((escapes.unescaped_code(code), content))
    return tuple(subfields)


def _mark_pattern(
    tag: str, body: str, is_spaced: bool, is_compact: bool, dialect: Dialect, warnings: list[str]
) -> re.Pattern[str]:
    """A `$` opens a subfield after a blank; anywhere, on a line that has no blank before any of its marks."""
    if is_compact and not is_spaced:
        return _ANY_MARK
    if dialect is Dialect.ALIGNED:
        return _MARK
    if not is_spaced and _GLUED_LETTER.search(body) and not _MARK.search(body):
        message = _("Zone %(tag)s : chaque $ a été lu comme un début de sous-zone. Le signe lui-même s’écrit {dollar}.")
        warnings.append(message % {"tag": tag})
        return _ANY_MARK
    if glued := (_GLUED_BEFORE_BLANK if is_spaced else _GLUED_LETTER).search(body):
        message = _(
            "Zone %(tag)s : « %(text)s » est gardé comme texte. Pour ouvrir une sous-zone, mettez une espace avant $."
        )
        warnings.append(message % {"tag": tag, "text": quoted(glued[0])})
    if is_spaced and (price := _DOUBTFUL_PRICE.search(body)):
        warnings.append(dollar_read_as_mark(tag, price[0]))
    return _MARK_UNLESS_PRICE if is_spaced else _MARK


def _without_line_end(code: str, value: str, dialect: Dialect) -> str:
    if dialect is Dialect.DUMPED:
        return value
    if dialect is Dialect.ALIGNED:
        return value.removesuffix(" ")
    trimmed = value.rstrip(GAP)
    if code == CODED_SUBFIELD and trimmed:  # blanks typed to fill its last positions are data
        return value[: max(len(trimmed), CODED_LENGTH + (value[0] in GAP))]
    return trimmed
