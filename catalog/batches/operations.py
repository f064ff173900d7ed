"""What a batch can do to a record. Each kind is a class whose fields are texts, as the cataloguer typed them."""

import json
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from typing import Any, ClassVar

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.batches.protection import LeftAlone, check_not_computed, check_own_data, check_own_zone, with_copies
from catalog.exchange.errors import BadRecord
from catalog.exchange.text.line_zone import Dialect, parse_zone
from catalog.exchange.text.lines import zone_line
from catalog.marc import coded
from catalog.marc.corrections import corrected, with_zone_in_order
from catalog.marc.findings import Finding
from catalog.marc.record import GUIDE_TAG, MarcRecord, Subfield, Zone, is_control_tag
from catalog.marc.tables.definitions import Formats
from catalog.models import Record
from catalog.models.keys import key
from catalog.records.checking import check
from catalog.wording.findings import code_label, tag_name

# The finding whose fix changes the target of a link, and not the record that has it.
FIXED_IN_TARGET = "missingReciprocal"

_MOST_CORRECTIONS = 200


class BadOperation(ValueError):
    """`str()` says what to type instead, in `field`."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True)
class Operation(ABC):
    """One change that a batch makes to each record. Its constructor raises `BadOperation` on a faulty field."""

    name: ClassVar[str]
    label: ClassVar[Any]

    def __post_init__(self) -> None:
        for field in fields(self):
            text = getattr(self, field.name)
            if re.search("[\ud800-\udfff]", text):
                raise BadOperation(field.name, _("Ce texte n’est pas en UTF-8."))
        self.check()

    @abstractmethod
    def check(self) -> None: ...

    @abstractmethod
    def describe(self) -> str: ...

    @abstractmethod
    def apply(self, marc: MarcRecord, stored: Record, formats: Formats) -> MarcRecord:
        """Return `marc`, a state of the record `stored`, after this operation. Raises `LeftAlone`."""

    def unanswered_numbers(self, stored: Record, formats: Formats) -> list[str]:
        """Return the numbers of the targets that are to get the link back which they lack."""
        return []


@dataclass(frozen=True)
class ZoneOperation(Operation):
    """An operation on every zone that has this tag."""

    tag: str

    @abstractmethod
    def edited(self, zone: Zone) -> Zone | None:
        """Return the zone after this operation, or None to remove it."""

    def check(self) -> None:
        if not re.fullmatch("[0-9A-Za-z]{3}", self.tag):
            raise BadOperation("tag", _("Écrivez l’étiquette de la zone : trois chiffres ou lettres, comme 260."))

    def check_data_zone(self) -> None:
        ZoneOperation.check(self)
        if self.tag == GUIDE_TAG or is_control_tag(self.tag):
            message = _("%(tag)s n’a ni sous-zone ni indicateur. Changez-y une position codée.")
            raise BadOperation("tag", message % {"tag": tag_name(self.tag)})

    def apply(self, marc: MarcRecord, stored: Record, formats: Formats) -> MarcRecord:
        table = formats[marc.format_code].zones.get(self.tag)
        zones = []
        for zone in marc.zones:
            new = self.edited(zone) if zone.tag == self.tag else zone
            if new is not zone and new != zone:
                check_own_data(zone, new, table)
            if new is not None and (new.subfields or not zone.subfields):
                zones.append(new)
        return marc._replace(zones=tuple(zones))


@dataclass(frozen=True)
class SubfieldOperation(ZoneOperation):
    """A zone that loses its last subfield is removed."""

    code: str

    def check(self) -> None:
        self.check_data_zone()
        _check_code(self.code)

    @property
    def words(self) -> dict[str, str]:
        return vars(self) | {"place": f"{self.tag} ${self.code}"}

    def with_values(self, zone: Zone, change: Callable[[str], str | None]) -> Zone:
        """Change the value of each of the subfields concerned. None removes it."""
        changed = ((code, change(value) if code == self.code else value) for code, value in zone.subfields)
        return zone._replace(subfields=tuple((code, value) for code, value in changed if value is not None))


@dataclass(frozen=True)
class Replace(SubfieldOperation):
    name, label = "replace", gettext_lazy("Remplacer du texte")

    old: str
    new: str

    def check(self) -> None:
        super().check()
        if not self.old:
            raise BadOperation("old", _("Écrivez le texte à remplacer."))

    def describe(self) -> str:
        if not self.new:
            return _("Dans %(place)s, effacer « %(old)s »") % self.words
        return _("Dans %(place)s, remplacer « %(old)s » par « %(new)s »") % self.words

    @cached_property
    def _sought(self) -> re.Pattern[str]:
        return _pattern(self.old)

    def edited(self, zone: Zone) -> Zone:
        return self.with_values(zone, self._replaced)

    def _replaced(self, value: str) -> str | None:
        replaced = self._sought.sub(lambda _match: self.new, value)
        return replaced if replaced or not value else None


@dataclass(frozen=True)
class AddZone(Operation):
    name, label = "add-zone", gettext_lazy("Ajouter une zone")

    line: str

    @cached_property
    def zone(self) -> Zone:
        warnings: list[str] = []
        try:
            zone = parse_zone(self.line.strip("\r\n"), Dialect.TYPED, warnings)
        except BadRecord as error:
            raise BadOperation("line", str(error)) from None
        if warnings:
            raise BadOperation("line", warnings[0])
        return zone

    def check(self) -> None:
        is_one_line = len(self.line.strip().splitlines()) == 1
        if not is_one_line or self.zone.tag in (GUIDE_TAG, "000") or not (self.zone.value or self.zone.subfields):
            raise BadOperation("line", _("Écrivez une zone sur une ligne, comme en mode texte : 300 ## $a Une note."))

    def describe(self) -> str:
        return _("Ajouter la zone %(line)s") % {"line": zone_line(self.zone)}

    def apply(self, marc: MarcRecord, stored: Record, formats: Formats) -> MarcRecord:
        definitions = formats[marc.format_code]
        check_own_zone(definitions.zones.get(self.zone.tag))
        zone = with_copies(self.zone, marc, definitions, stored.heading_display)
        return marc if zone in marc.zones else with_zone_in_order(marc, zone)


@dataclass(frozen=True)
class RemoveZone(ZoneOperation):
    name, label = "remove-zone", gettext_lazy("Retirer une zone")

    containing: str = ""

    def check(self) -> None:
        super().check()
        if self.tag == GUIDE_TAG:
            raise BadOperation("tag", _("Le Guide ne peut pas être supprimé : toute notice en a un."))

    def describe(self) -> str:
        if self.containing:
            return _("Retirer les zones %(tag)s qui contiennent « %(containing)s »") % vars(self)
        return _("Retirer toutes les zones %(tag)s") % vars(self)

    def edited(self, zone: Zone) -> Zone | None:
        texts = [zone.value or "", *(value for _code, value in zone.subfields)]
        return None if any(map(_pattern(self.containing).search, texts)) else zone


@dataclass(frozen=True)
class AddSubfield(SubfieldOperation):
    name, label = "add-subfield", gettext_lazy("Ajouter une sous-zone")

    text: str

    def check(self) -> None:
        super().check()
        if not self.text.strip():
            raise BadOperation("text", _("Écrivez le texte de la sous-zone."))

    def describe(self) -> str:
        return _("Ajouter $%(code)s « %(text)s » à chaque zone %(tag)s") % self.words

    def edited(self, zone: Zone) -> Zone:
        added: Subfield = (self.code, self.text)
        if zone.is_control or added in zone.subfields:
            return zone
        after_same = [place for place, (code, _value) in enumerate(zone.subfields, 1) if code == self.code]
        place = max(after_same, default=len(zone.subfields))
        return zone._replace(subfields=(*zone.subfields[:place], added, *zone.subfields[place:]))


@dataclass(frozen=True)
class RemoveSubfield(SubfieldOperation):
    name, label = "remove-subfield", gettext_lazy("Retirer une sous-zone")

    containing: str = ""

    def describe(self) -> str:
        if self.containing:
            return _("Retirer les sous-zones %(place)s qui contiennent « %(containing)s »") % self.words
        return _("Retirer toutes les sous-zones %(place)s") % self.words

    def edited(self, zone: Zone) -> Zone:
        return self.with_values(zone, lambda value: None if _pattern(self.containing).search(value) else value)


@dataclass(frozen=True)
class SetIndicator(ZoneOperation):
    name, label = "set-indicator", gettext_lazy("Changer un indicateur")

    indicator: str
    value: str

    def check(self) -> None:
        self.check_data_zone()
        if self.indicator not in ("1", "2"):
            raise BadOperation("indicator", _("Écrivez 1 ou 2."))
        if not re.fullmatch("[ -~]", self.value):
            raise BadOperation("value", _("Un indicateur est un seul caractère. Un blanc s’écrit #."))

    def describe(self) -> str:
        return _("Dans %(tag)s, mettre l’indicateur %(indicator)s à « %(value)s »") % vars(self)

    def edited(self, zone: Zone) -> Zone:
        number, held = int(self.indicator), zone.indicators.ljust(2)
        indicators = held[: number - 1] + self.value.replace("#", " ") + held[number:]
        return zone if zone.is_control else zone._replace(indicators=indicators)


@dataclass(frozen=True)
class SetPosition(SubfieldOperation):
    """`code` is empty for the Guide and the control zones."""

    name, label = "set-position", gettext_lazy("Changer une position codée")

    position: str
    value: str

    def check(self) -> None:
        if self.code:
            super().check()
        else:
            ZoneOperation.check(self)
        if not (self.code or self.tag == GUIDE_TAG or is_control_tag(self.tag)):
            raise BadOperation("code", _("Dites dans quelle sous-zone est cette position."))
        if not re.fullmatch("[0-9]{1,4}(-[0-9]{1,4})?", self.position) or self._span.start >= self._span.stop:
            raise BadOperation("position", _("Écrivez une position comme 17, ou 31-33."))
        if len(self.value) != (width := self._span.stop - self._span.start):
            message = _("La valeur doit avoir la longueur de la position (%(width)d). Un blanc s’écrit #.")
            raise BadOperation("value", message % {"width": width})

    @property
    def _span(self) -> slice:
        return coded.span(self.position)

    @property
    def words(self) -> dict[str, str]:
        return super().words if self.code else vars(self) | {"place": tag_name(self.tag)}

    def describe(self) -> str:
        return _("Dans %(place)s, mettre la position %(position)s à « %(value)s »") % self.words

    def apply(self, marc: MarcRecord, stored: Record, formats: Formats) -> MarcRecord:
        if self.tag != GUIDE_TAG:
            return super().apply(marc, stored, formats)
        check_not_computed(self._span, formats[marc.format_code].zones.get(GUIDE_TAG))
        return marc._replace(guide=self._written(marc.guide))

    def edited(self, zone: Zone) -> Zone:
        if zone.value is None:
            return self.with_values(zone, self._written)
        return zone if self.code else zone._replace(value=self._written(zone.value))

    def _written(self, text: str) -> str:
        if len(text) < self._span.stop:
            raise LeftAlone(
                _("%(place)s n’a pas assez de caractères pour avoir la position %(position)s.") % self.words
            )
        return text[: self._span.start] + self.value.replace("#", " ") + text[self._span.stop :]


@dataclass(frozen=True)
class Correct(Operation):
    """Apply the one-click fix of every finding of this code, in one zone and of one severity if they are given."""

    name, label = "correct", gettext_lazy("Appliquer la correction proposée")

    finding: str
    tag: str = ""
    severity: str = ""

    def check(self) -> None:
        if code_label(self.finding) == self.finding:
            raise BadOperation("finding", _("« %(finding)s » n’est pas un code de signalement.") % vars(self))

    def describe(self) -> str:
        label = code_label(self.finding) + (f" ({tag_name(self.tag)})" if self.tag else "")
        return _("Appliquer la correction proposée pour : %(label)s") % {"label": label}

    def _concerns(self, finding: Finding) -> bool:
        is_in_zone = not self.tag or key(finding.tag) == self.tag
        return finding.code == self.finding and is_in_zone and self.severity in ("", finding.severity)

    def unanswered_numbers(self, stored: Record, formats: Formats) -> list[str]:
        findings = check(stored.marc, stored.mode, formats) if self.finding == FIXED_IN_TARGET else []
        return [finding.value for finding in filter(self._concerns, findings)]

    def apply(self, marc: MarcRecord, stored: Record, formats: Formats) -> MarcRecord:
        if self.finding == FIXED_IN_TARGET:
            return marc
        seen: set[MarcRecord] = set()
        while marc not in seen and len(seen) < _MOST_CORRECTIONS:
            seen.add(marc)
            findings = list(filter(self._concerns, check(marc, stored.mode, formats)))
            if finding := next((each for each in findings if each.correction), None):
                marc = corrected(marc, finding)
            elif findings and len(seen) == 1:
                break
            else:
                return marc
        raise LeftAlone(_("Ce signalement n’a pas de correction automatique dans cette notice."))


KINDS: dict[str, type[Operation]] = {
    kind.name: kind
    for kind in (Replace, AddZone, RemoveZone, AddSubfield, RemoveSubfield, SetIndicator, SetPosition, Correct)
}


def dump_operations(operations: Sequence[Operation]) -> str:
    return json.dumps([[each.name, {f.name: getattr(each, f.name) for f in fields(each)}] for each in operations])


def load_operations(text: str) -> list[Operation]:
    return [KINDS[name](**values) for name, values in json.loads(text)]


def typed_tag(text: str) -> str:
    tag = text.strip()
    return GUIDE_TAG if tag.casefold() in ("guide", "leader", "ldr", "000") else tag


def _check_code(code: str) -> None:
    if not re.fullmatch("[!-~]", code):
        raise BadOperation("code", _("Écrivez le code de la sous-zone : une seule lettre ou un seul chiffre."))


@lru_cache(maxsize=64)
def _pattern(text: str) -> re.Pattern[str]:
    """Find plain text however its accents are encoded, and never part a letter from its accent."""
    letters = re.findall("(?s).[\u0300-\u036f]*", text)
    forms = [
        dict.fromkeys([each, unicodedata.normalize("NFC", each), unicodedata.normalize("NFD", each)])
        for each in letters
    ]
    return re.compile("".join(f"(?:{'|'.join(map(re.escape, each))})" for each in forms) + "(?![\u0300-\u036f])")
