"""The shape that every syntax asks of a record: a Guide, tags, indicators and subfield codes."""

import re
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from catalog.exchange import limits
from catalog.exchange.errors import BadRecord, quoted, spelt_out, text_outside_subfields
from catalog.exchange.source import FoundRecord
from catalog.exchange.translation import gettext as _
from catalog.marc.recognition import has_lettered_type
from catalog.marc.record import GUIDE_LENGTH, MarcRecord, Zone

SURROGATE = re.compile("[\ud800-\udfff]")

_PRINTABLE = frozenset(map(chr, range(0x20, 0x7F)))
_CODES = _PRINTABLE - {" "}
_INDICATORS = frozenset(map("".join, product(_PRINTABLE, repeat=2)))
_NUMERIC_TAGS = frozenset(f"{number:03d}" for number in range(1000))
_GUIDE_LANDMARKS = re.compile(r"(\d{5}| {5})\S.{4}22(\d{5}| {5}).{3}45..")
_MAX_BLANK_RUNS = 6
_MAX_BLANK_RUN = 8
_MAX_STRAYS = 8
_USUAL_GUIDE = "00000     2200000   45  "
_USUAL_MARC21_GUIDE = "00000     2200000   4500"
_LETTERED_CONTROL_VALUE = re.compile("[A-Z]{2}|.?|.{3,}", re.S)


class _Character(NamedTuple):
    place: str  # `245 $a`
    text: str


def checked(guide: str, zones: Sequence[Zone], warnings: Iterable[str] = (), declared_format: str = "") -> FoundRecord:
    """Return what a reader found, or raise BadRecord if it is not a record that can be stored."""
    limits.check_counts(len(zones), sum(len(zone.subfields) for zone in zones))
    notes = list(warnings)
    guide = whole_guide(guide, notes)
    record = MarcRecord(guide, tuple(zones))
    check_shape(record)
    if found := _find_character(record, SURROGATE):
        message = _("La zone %(tag)s contient des octets qui ne sont pas du texte valide : vérifiez le codage.")
        raise BadRecord(message % {"tag": found.place})
    return FoundRecord(guide, record.zones, tuple(dict.fromkeys(notes)), declared_format)


def check_shape(record: MarcRecord) -> None:
    guide = record.guide
    if len(guide) != GUIDE_LENGTH:
        raise _wrong_length(guide)
    if not _PRINTABLE.issuperset(guide):
        raise BadRecord(_("Le Guide « %(guide)s » contient un caractère non permis.") % {"guide": quoted(guide)})
    if not record.zones:
        raise BadRecord(_("La notice ne contient aucune zone."))
    for tag, indicators, _subfields, value in record.zones:
        if tag not in _NUMERIC_TAGS and not (len(tag) == 3 and tag.isalnum() and tag.isascii()):
            message = _("L’étiquette « %(tag)s » n’est pas faite de trois chiffres ou lettres.")
            raise BadRecord(message % {"tag": quoted(tag)})
        if value is None and indicators not in _INDICATORS:
            message = _("Les indicateurs « %(indicators)s » de la zone %(tag)s ne sont pas deux caractères simples.")
            raise BadRecord(message % {"tag": tag, "indicators": quoted(indicators)})
    if not _CODES.issuperset([code for zone in record.zones for code, _value in zone.subfields]):
        tag, code = next((zone.tag, code) for zone in record.zones for code, _v in zone.subfields if code not in _CODES)
        message = _("La zone %(tag)s a un code de sous-zone non permis : « %(code)s ».")
        raise BadRecord(message % {"tag": tag, "code": quoted(code)})


def _find_character(record: MarcRecord, pattern: re.Pattern[str]) -> _Character | None:
    """Return the first character of the record that matches, with its place."""
    for zone in record.zones:
        if zone.value and (match := pattern.search(zone.value)):
            return _Character(zone.tag, match[0])
        for code, value in zone.subfields:
            if match := pattern.search(value):
                return _Character(f"{zone.tag} ${code}", match[0])
    return None


def refuse_characters(record: MarcRecord, pattern: re.Pattern[str]) -> None:
    if found := _find_character(record, pattern):
        message = _("La zone %(tag)s contient le caractère U+%(code)04X, que cette syntaxe ne peut pas porter.")
        raise BadRecord(message % {"tag": found.place, "code": ord(found.text)})


def is_lettered_control_zone(tag: str, content: str) -> bool:
    """Say whether a zone with no subfield is a value, as in Aleph's `FMT BK`, rather than two indicators alone."""
    return tag.isalpha() and bool(_LETTERED_CONTROL_VALUE.fullmatch(content))


def indicators_in(tag: str, text: str, warnings: list[str]) -> str:
    """Return the indicators in the text before the first subfield. Strays are left out, and words are refused."""
    visible = "".join(filter(str.isprintable, text))
    if len(text) > 2:
        stray = visible[2:].strip()
        if len(text) > 2 + _MAX_STRAYS or (len(stray) > 1 and any(map(str.isalnum, stray))):
            raise text_outside_subfields(tag, text)
        warnings.append(stray_beside_indicators(tag, text))
        text = visible if len(visible) >= 2 else text
    return padded_indicators(tag, text[:1], text[1:2], warnings)


def stray_beside_indicators(tag: str, text: str) -> str:
    message = _("Zone %(tag)s : dans « %(text)s », avant les sous-zones, ce qui n’est pas un indicateur a été écarté.")
    return message % {"tag": quoted(tag), "text": spelt_out(text).replace(" ", "#")}


def padded_indicators(tag: str, first: str, second: str, warnings: list[str]) -> str:
    """Return two indicators, with a blank for one that is missing or invisible."""
    if not (first + second).isprintable():
        message = _("Zone %(tag)s : dans les indicateurs « %(text)s », le caractère invisible a été écarté.")
        warnings.append(message % {"tag": quoted(tag), "text": spelt_out((first + second)[:_MAX_STRAYS])})
        first, second = ("".join(filter(str.isprintable, each)) or " " for each in (first, second))
    if not (first and second):
        warnings.append(_("Zone %(tag)s : un indicateur absent a été lu comme un blanc.") % {"tag": quoted(tag)})
    return (first or " ") + (second or " ")


def whole_guide(text: str, warnings: list[str]) -> str:
    """Return a Guide of 24 plain characters. Lost blanks are put back if its fixed parts leave one way to do so."""
    if not _PRINTABLE.issuperset(text):
        text = _without_strays(text, warnings)
    if len(text) == GUIDE_LENGTH:
        return text
    words = text.split()
    if not 0 < len(words) <= _MAX_BLANK_RUNS or len("".join(words)) > GUIDE_LENGTH:
        raise _wrong_length(text)
    guides = {
        guide
        for candidate in _with_wider_gaps(words)
        for start in ("", " " * 5)
        if _GUIDE_LANDMARKS.fullmatch(guide := (start + candidate).ljust(GUIDE_LENGTH))
    }
    if len(guides) != 1:
        raise _wrong_length(text)
    guide = guides.pop()
    warnings.append(_("Les blancs du Guide ont été rétablis : %(guide)s.") % {"guide": guide.replace(" ", "#")})
    return guide


def _without_strays(text: str, warnings: list[str]) -> str:
    """A stray character either was added to a whole Guide, or has taken the place of one of its own."""
    guide = "".join(filter(_PRINTABLE.__contains__, text))
    if len(text) == GUIDE_LENGTH and len(text) - len(guide) <= _MAX_STRAYS:
        usual = _USUAL_MARC21_GUIDE if has_lettered_type(text) else _USUAL_GUIDE
        guide = "".join(own if own in _PRINTABLE else other for own, other in zip(text, usual, strict=True))
    if len(guide) != GUIDE_LENGTH or len(text) > GUIDE_LENGTH + _MAX_STRAYS:
        return text
    message = _("Le Guide « %(text)s » contenait un caractère parasite ; il a été lu « %(guide)s ».")
    warnings.append(message % {"text": spelt_out(text).replace(" ", "#"), "guide": guide.replace(" ", "#")})
    return guide


def _with_wider_gaps(words: list[str]) -> list[str]:
    texts = [words[0]]
    for word in words[1:]:
        widened = (text + " " * gap + word for text, gap in product(texts, range(1, _MAX_BLANK_RUN + 1)))
        texts = [text for text in widened if len(text) <= GUIDE_LENGTH]
    return texts


def _wrong_length(guide: str) -> BadRecord:
    if not guide.strip():
        return BadRecord(_("La notice n’a pas de Guide."))
    message = _("Le Guide « %(guide)s » a %(length)d caractères au lieu de 24.")
    return BadRecord(message % {"guide": quoted(guide), "length": len(guide)})
