"""The INTERMARC record as the engine reads it, with what the catalogue knows about it."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date, datetime
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple, Protocol

from catalog.marc.links.numbers import identifier_stem, part_identifier, part_rank
from catalog.marc.record import GUIDE_TAG, INTERMARC, MarcRecord, Zone

FIXED_TAG = "008"
MATERIAL_TAG = "009"  # one for each kind of content, which its first character names
HOST_TAG = "host"  # of the zone that stands for an analytic's link to its host
NUMBER_CODE = "3"

_AUTHORITIES = f"{INTERMARC}-authority"
_BNF_PREFIX = "FRBNF"
_BNF_NUMBER = re.compile("[1-7][0-9]{7}")  # a number that starts with 8 or 9 is local
_RECORD_LINK_TAGS = ("4", "76", "77", "78", "79")

# What the link zones of an authority point to. `$9` gives the tag of the other heading where it may vary.
_KINDS = {
    "person": "100 160",
    "body": "110 161",
    "brand": "123",
    "title": "141 144 145 163 164 165",
    "topic": "166 168 175 176 178 186",
    "place": "167 170 177",
}
_KIND_OF_HEADING = {tag: kind for kind, tags in _KINDS.items() for tag in tags.split()}
_RAMEAU_TAGS = [str(tag) for tag in range(160, 169)]
_KIND_OF_CODE = {"m": "person", "d": "person", "e": "person", "b": "body", "c": "body", "q": "body", "i": "title"}
_KIND_OF_LINK = {"311": "person", "315": "person", "313": "brand", "511": "body", "515": "body"}


class Linked(Protocol):
    @property
    def identifier(self) -> str | None: ...

    @property
    def marc(self) -> MarcRecord: ...


# Numbers as links give them, and a format code -> those of the records that the catalogue has, by number.
Lookup = Callable[[Collection[str], str], Mapping[str, Linked]]


class LinkedRecords(NamedTuple):
    """By number: the 001 of the records and authorities that links name, and the hosts of analytics."""

    records: Mapping[str, str] = MappingProxyType({})
    authorities: Mapping[str, str] = MappingProxyType({})
    hosts: Mapping[str, MarcRecord] = MappingProxyType({})
    kinds: Mapping[str, str] = MappingProxyType({})  # of the headings that authorities link to


class ConversionContext(NamedTuple):
    """What a record does not say of itself. Each part may be left out."""

    library: str = ""  # the code of the library that runs the catalogue
    linked: LinkedRecords = LinkedRecords()
    created: date | None = None
    changed: datetime | None = None


def linked_records(records: Iterable[MarcRecord], lookup: Lookup) -> LinkedRecords:
    """Fetch at once everything that these records link to."""
    numbers: set[str] = set()
    authorities: set[str] = set()
    hosts: set[str] = set()
    related: set[str] = set()
    for record in records:
        if record.family != INTERMARC:
            continue
        is_authority = record.is_authority
        if host := _host_number(record):
            hosts.add(host)
        for tag, _indicators, subfields, _value in record.zones:
            for code, value in subfields:
                if code == NUMBER_CODE:
                    wanted = related if is_authority else numbers if tag.startswith(_RECORD_LINK_TAGS) else authorities
                    wanted.add(value.strip())
    found = lookup(numbers | hosts, INTERMARC) if numbers or hosts else {}
    headings = lookup(authorities | related, _AUTHORITIES) if authorities or related else {}
    return LinkedRecords(
        records=_identifiers(found),
        authorities=_identifiers(headings),
        hosts={number: found[number].marc for number in hosts & found.keys()},
        kinds={number: _heading_kind(headings[number].marc) for number in related & headings.keys()},
    )


def _identifiers(found: Mapping[str, Linked]) -> dict[str, str]:
    return {number: record.identifier for number, record in found.items() if record.identifier}


def _host_number(record: MarcRecord) -> str:
    identifier = record.identifier or ""
    return identifier_stem(identifier)[-8:] if part_rank(identifier) else ""


def is_from_bnf(identifier: str) -> bool:
    return identifier.startswith(_BNF_PREFIX)


def is_bnf_number(number: str) -> bool:
    return _BNF_NUMBER.fullmatch(number) is not None


@lru_cache(500)
def _bnf_identifier(number: str) -> str:
    return part_identifier(_BNF_PREFIX + number, 0)


class SourceRecord:
    def __init__(self, record: MarcRecord, context: ConversionContext) -> None:
        self.record = record
        self.context = context
        self.identifier = record.identifier or ""
        self.is_authority = record.is_authority
        self.host_number = "" if self.is_authority else _host_number(record)
        self.host = context.linked.hosts.get(self.host_number)
        self.tags = {zone.tag for zone in record.zones}
        self.coded = {**(_coded_texts(self.host) if self.host else {}), **_coded_texts(record)}

    @property
    def language(self) -> str:
        fixed = self.coded.get(FIXED_TAG, "")
        return fixed[14:17] if self.is_authority else fixed[31:34]

    @property
    def entered(self) -> date:
        """The day on which the record entered this catalogue, for one that does not say when it was made."""
        return self.context.created or date.today()

    def values(self, tag: str, code: str) -> list[str]:
        """Return this subfield's values; those of its host, for an analytic that has none."""
        own = _values(self.record, tag, code) if tag in self.tags else []
        return own or (_values(self.host, tag, code) if self.host else [])

    def record_identifier(self, number: str) -> str | None:
        """Return the 001 of the record that a link names. That of a BnF record follows from its number."""
        if identifier := self.context.linked.records.get(number):
            return identifier
        return _bnf_identifier(number) if is_bnf_number(number) else None

    def authority_identifier(self, number: str) -> str | None:
        if identifier := self.context.linked.authorities.get(number):
            return identifier
        # Zeros weigh nothing in the check character, so it is that of a bibliographic record with these digits.
        return _BNF_PREFIX + number + _bnf_identifier(number)[-1] if is_bnf_number(number) else None

    def host_zone(self) -> Zone:
        """Return the link that an analytic leaves unsaid, with the codes of a 460 and `$p` for the imprint."""
        subfields = [(NUMBER_CODE, self.host_number)]
        if host := self.host:
            if title := host.first("245") or host.first("243") or host.first("144"):
                subfields.append(("t", _run_together(title, {"a": " ; ", "h": ". ", "i": ". "})))
            if imprint := host.first("260") or host.first("261"):
                subfields.append(("p", _run_together(imprint, {"a": " ; ", "c": " : ", "d": ", "})))
            for tag, code in (("022", "x"), ("020", "y")):
                subfields += [(code, value) for zone in host.tagged(tag) for value in zone.values("a")[:1]][:1]
        return Zone(HOST_TAG, "  ", tuple(subfields))

    def rule_name(self, zone: Zone) -> str:
        """Return what rules call this zone: its tag, or `see-person` and the like for an authority's link."""
        if not (self.is_authority and zone.tag.startswith(("3", "5")) and zone.first(NUMBER_CODE)):
            return zone.tag
        if zone.first("t") and not zone.first("w"):
            return "see-work"  # cited by its title, after its author's name if it has one
        kind = (
            _KIND_OF_HEADING.get(zone.first("9") or "")
            or self.context.linked.kinds.get((zone.first(NUMBER_CODE) or "").strip())
            or _KIND_OF_LINK.get(zone.tag)
            or self._likely_kind(zone)
        )
        return f"see-{kind}"

    def _likely_kind(self, link: Zone) -> str:
        """A link joins records of one type, but Rameau is one type with headings of every kind."""
        own = _heading_kind(self.record)
        if self.tags.isdisjoint(_RAMEAU_TAGS):
            return own
        shown = (_KIND_OF_CODE[code] for code, _value in link.subfields if code in _KIND_OF_CODE)
        return next(shown, "place" if own == "place" else "topic")


def _heading_kind(authority: MarcRecord) -> str:
    # The last, since the authors of a work come before its title.
    return _KIND_OF_HEADING.get(
        max((zone.tag for zone in authority.zones if zone.tag in _KIND_OF_HEADING), default=""), ""
    )


def coded_name(zone: Zone) -> str:
    """Return what position rules call a control zone: `008`, or `009a` for the 009 of a text."""
    return zone.tag + (zone.value or "")[:1] if zone.tag == MATERIAL_TAG else zone.tag


def _values(record: MarcRecord, tag: str, code: str) -> list[str]:
    return [value for zone in record.tagged(tag) for value in zone.values(code)]


def _coded_texts(record: MarcRecord) -> dict[str, str]:
    texts = {GUIDE_TAG: record.guide}
    for zone in record.zones:
        if zone.value is not None and zone.tag in (FIXED_TAG, MATERIAL_TAG):
            texts.setdefault(coded_name(zone), zone.value)
    return texts


def _run_together(zone: Zone, separators: Mapping[str, str]) -> str:
    text = ""
    for code, value in zone.subfields:
        if code in separators and value.strip():
            separator = separators[code] if text else ""
            text += (" " if separator == ". " and text.endswith(".") else separator) + value.strip()
    return text
