"""The shape that every syntax asks of a record: a Guide, tags, indicators and subfield codes."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, product
from operator import itemgetter

from catalog.exchange import limits
from catalog.exchange.errors import BadRecord, quoted
from catalog.exchange.source import Found
from catalog.exchange.translation import gettext as _
from catalog.marc.record import GUIDE_LENGTH, MarcRecord, Zone

SURROGATE = re.compile("[\ud800-\udfff]")

_PRINTABLE = frozenset(map(chr, range(0x20, 0x7F)))
_CODES = _PRINTABLE - {" "}
_INDICATORS = frozenset(map("".join, product(_PRINTABLE, repeat=2)))
_NUMERIC_TAGS = frozenset(f"{number:03d}" for number in range(1000))
_GUIDE_LANDMARKS = re.compile(r"(\d{5}| {5})\S.{4}22(\d{5}| {5}).{3}45..")
_MAX_BLANK_RUNS = 6
_MAX_BLANK_RUN = 8


def checked(guide: str, zones: Sequence[Zone], warnings: Iterable[str] = (), declared_format: str = "") -> Found:
    """What a reader found, once it is known to be a record that can be stored."""
    limits.check_counts(len(zones), sum(len(zone.subfields) for zone in zones))
    notes = list(warnings)
    guide = whole_guide(guide, notes)
    record = MarcRecord(guide, tuple(zones))
    check_shape(record)
    if found := _find_character(record, SURROGATE):
        message = _("La zone %(tag)s contient des octets qui ne sont pas du texte valide : vérifiez le codage.")
        raise BadRecord(message % {"tag": found[0]})
    return Found(guide, record.zones, tuple(dict.fromkeys(notes)), declared_format)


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
    if not _CODES.issuperset(map(itemgetter(0), chain.from_iterable(map(itemgetter(2), record.zones)))):
        tag, code = next((zone.tag, code) for zone in record.zones for code, _v in zone.subfields if code not in _CODES)
        message = _("La zone %(tag)s a un code de sous-zone non permis : « %(code)s ».")
        raise BadRecord(message % {"tag": tag, "code": quoted(code)})


def _find_character(record: MarcRecord, pattern: re.Pattern[str]) -> tuple[str, str] | None:
    """The first place (`245 $a`) where a value matches, and what matched."""
    for zone in record.zones:
        if zone.value and (match := pattern.search(zone.value)):
            return zone.tag, match[0]
        for code, value in zone.subfields:
            if match := pattern.search(value):
                return f"{zone.tag} ${code}", match[0]
    return None


def refuse_characters(record: MarcRecord, pattern: re.Pattern[str]) -> None:
    if found := _find_character(record, pattern):
        message = _("La zone %(tag)s contient le caractère U+%(code)04X, que cette syntaxe ne peut pas porter.")
        raise BadRecord(message % {"tag": found[0], "code": ord(found[1])})


def padded_indicators(tag: str, first: str, second: str, warnings: list[str]) -> str:
    if not (first and second):
        warnings.append(_("Zone %(tag)s : un indicateur absent a été lu comme un blanc.") % {"tag": quoted(tag)})
    return (first or " ") + (second or " ")


def whole_guide(text: str, warnings: list[str]) -> str:
    """Puts back blanks that were collapsed or trimmed, if the fixed parts of a Guide leave only one way to do so."""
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
