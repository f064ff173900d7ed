"""A MARC record as an immutable value. Blanks are spaces here; `#` is only a way of showing them."""

import json
from typing import NamedTuple

import msgspec

from catalog.marc.json_text import json_text

INTERMARC = "intermarc"
MARC21 = "marc21"
FAMILIES = (INTERMARC, MARC21)
FAMILY_LABELS = {INTERMARC: "INTERMARC", MARC21: "MARC 21"}
UNIMARC = "unimarc"  # written by a conversion, and never stored

GUIDE_TAG = "LDR"
GUIDE_LENGTH = 24
IDENTIFIER_TAG = "001"
FILING_BAR = "|"
CODED_SUBFIELD = "w"

# ISO 2709 writes the length of a zone in four digits, and that of a record in five.
MAX_ZONE_BYTES = 9_999
MAX_ISO2709_BYTES = 99_999
DIRECTORY_ENTRY_LENGTH = 12

_AUTHORITY_MARKS = {INTERMARC: (8, ("a",)), MARC21: (6, ("z",)), UNIMARC: (6, ("x", "y", "z"))}
_STATUS_POSITION = 5
_SPLIT_OR_REPLACED = ("s", "x")  # two more ways in which a MARC 21 heading is deleted


# (code, value). A bare tuple, because an import builds millions of them.
Subfield = tuple[str, str]


class Zone(NamedTuple):
    """A control zone has a `value`; a data zone has `indicators` and `subfields`, and its value is None."""

    tag: str
    indicators: str = ""
    subfields: tuple[Subfield, ...] = ()
    value: str | None = None

    @property
    def is_control(self) -> bool:
        return self.value is not None

    def first(self, code: str) -> str | None:
        for own_code, value in self.subfields:
            if own_code == code:
                return value
        return None

    def values(self, code: str) -> list[str]:
        return [value for own_code, value in self.subfields if own_code == code]


class MarcRecord(NamedTuple):
    guide: str
    zones: tuple[Zone, ...]
    family: str = INTERMARC

    @property
    def is_authority(self) -> bool:
        position, marks = _AUTHORITY_MARKS[self.family]
        return self.guide[position : position + 1] in marks

    @property
    def format_code(self) -> str:
        """The format whose tables describe this record."""
        return f"{self.family}-authority" if self.is_authority else self.family

    @property
    def is_marked_deleted(self) -> bool:
        status = self.guide[_STATUS_POSITION : _STATUS_POSITION + 1]
        return status == "d" or (self.family == MARC21 and status in _SPLIT_OR_REPLACED and self.is_authority)

    @property
    def identifier(self) -> str | None:
        zone = self.first(IDENTIFIER_TAG)
        return zone.value if zone else None

    @property
    def bare_identifier(self) -> str:
        """The 001 as records are matched on it. Systems pad it with blanks, or drop them."""
        return (self.identifier or "").strip()

    def deletion_stub(self) -> "MarcRecord":
        """Return the Guide, marked deleted, with the 001 alone."""
        guide = f"{self.guide[:_STATUS_POSITION]}d{self.guide[_STATUS_POSITION + 1 :]}"
        return MarcRecord(guide, tuple(self.tagged(IDENTIFIER_TAG)[:1]), self.family)

    def first(self, tag: str) -> Zone | None:
        for zone in self.zones:
            if zone.tag == tag:
                return zone
        return None

    def tagged(self, tag: str) -> list[Zone]:
        return [zone for zone in self.zones if zone.tag == tag]


def is_control_tag(tag: str) -> bool:
    return tag.startswith("00")


def with_computed_lengths(record: MarcRecord) -> MarcRecord:
    """Set Guide/00-04 and 12-16 to what they are in UTF-8 ISO 2709; zeros where five digits cannot hold them."""
    if len(record.guide) != GUIDE_LENGTH:
        return record
    base_address = GUIDE_LENGTH + DIRECTORY_ENTRY_LENGTH * len(record.zones) + 1
    length = base_address + sum(_byte_length(zone) for zone in record.zones) + 1
    length, base_address = (number if number <= 99_999 else 0 for number in (length, base_address))
    return record._replace(guide=f"{length:05d}{record.guide[5:12]}{base_address:05d}{record.guide[17:]}")


def without_lengths(guide: str) -> str:
    """Return the Guide with zeros for its two lengths. What is left takes few values, and so can key a cache."""
    return f"00000{guide[5:12]}00000{guide[17:]}" if len(guide) == GUIDE_LENGTH else guide


def guide_with_true_layout(record: MarcRecord) -> str:
    """Return the Guide with Guide/10-11 and 20-22 as every file is laid out. INTERMARC has its own data in 22."""
    guide = record.guide
    return f"{guide[:10]}22{guide[12:20]}45{'0' if record.family == MARC21 else guide[22]}{guide[23:]}"


def _byte_length(zone: Zone) -> int:
    text = zone.value or "$".join([zone.indicators, *map("".join, zone.subfields)])
    return len(text.encode("utf-8", "surrogatepass")) + 1


def same_content(one: MarcRecord, other: MarcRecord) -> bool:
    """Say whether they are equal, apart from the two lengths in the Guide, which depend on the file."""
    return (
        one.zones == other.zones
        and one.family == other.family
        and (one.guide[5:12], one.guide[17:]) == (other.guide[5:12], other.guide[17:])
    )


_DECODER = msgspec.json.Decoder(MarcRecord)


def to_document(record: MarcRecord) -> str:
    """The stored form: `[guide, [[tag, indicators, [[code, value], …], control value], …], family]` in JSON."""
    return json_text(record)


def from_document(document: str) -> MarcRecord:
    try:
        return _DECODER.decode(document)
    except (msgspec.DecodeError, UnicodeEncodeError):  # half a surrogate pair
        guide, zones, family = json.loads(document)
        read = (Zone(tag, marks, tuple(map(tuple, subfields)), value) for tag, marks, subfields, value in zones)
        return MarcRecord(guide, tuple(read), family)
