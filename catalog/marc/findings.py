"""What validation reports, and what it needs to know besides the record."""

from collections.abc import Mapping
from enum import StrEnum
from types import MappingProxyType
from typing import NamedTuple

from catalog.marc.record import MarcRecord, Zone
from catalog.marc.tables.rows import RuleRow

ERROR = "error"
WARNING = "warning"
NOTE = "note"

# The `detail` of a missing subfield that only the stated reason for adding its zone makes obligatory.
FOR_CHANGE = "change"


class Mode(StrEnum):
    """How status C is treated."""

    CURRENT = "current"  # an error
    LOADED = "loaded"  # accepted, not offered
    RETROSPECTIVE = "retrospective"  # accepted and offered

    @classmethod
    def of(cls, *, retrospective: bool, imported: bool) -> "Mode":
        if retrospective:
            return cls.RETROSPECTIVE
        return cls.LOADED if imported else cls.CURRENT


class Correction(NamedTuple):
    """The one-click fix of a finding: a zone as it should be. The editor and batch edits both apply it.

    It replaces the finding's own zone, unless `zone_index` names another. A zone tagged LDR is the Guide.
    """

    zone: Zone
    zone_index: int | None = None
    is_added: bool = False  # the zone is new, and goes in tag order
    others: tuple["Correction", ...] = ()  # zones replaced by the same click, each named by its `zone_index`


class Finding(NamedTuple):
    """`catalog.wording` words it. `zone_index` is None for the Guide and for a zone that is missing."""

    severity: str
    code: str
    tag: str | None = None
    zone_index: int | None = None
    occurrence: int | None = None  # among the zones of this tag, from 1
    indicator: int | None = None
    subfield: str | None = None
    subfield_index: int | None = None
    position: str | None = None
    value: str = ""  # what was found
    detail: str = ""  # what the rule wanted, as text; the properties below read it by name
    transferred: bool = False  # in data that came from an authority, and is corrected there
    correction: Correction | None = None
    rule: RuleRow | None = None  # the rule that gave it, if a status did not

    def at(self, tag: str, zone_index: int, occurrence: int) -> "Finding":
        """Return the finding with its place in the record, several times faster than `_replace` would."""
        return tuple.__new__(Finding, (self.severity, self.code, tag, zone_index, occurrence, *self[_INDICATOR_FIELD:]))

    @property
    def wanted_length(self) -> int:
        return int(self.detail) if self.code == "invalidLength" else 0

    @property
    def missing_tag(self) -> str:
        """The tag of the zone that the finding asks for, if it asks for one."""
        return {"missingField": self.tag or "", "missingCompanionField": self.detail}.get(self.code, "")

    @property
    def is_for_change(self) -> bool:
        return self.code == "missingSubfield" and self.detail == FOR_CHANGE

    @property
    def indicator_at_fault(self) -> int:
        """The number of the indicator that the finding, or else its rule, is about."""
        return self.indicator or (self.rule and self.rule.indicator) or 1


_INDICATOR_FIELD = Finding._fields.index("indicator")


class Context(NamedTuple):
    # The catalogue's authorities by number, at least those that the record names. None: links are not checked.
    authorities: Mapping[str, MarcRecord] | None = None
    # Zone index -> subfield codes that the cataloguer's stated reason for adding the zone makes obligatory.
    demanded: Mapping[int, str] = MappingProxyType({})
    # The same for bibliographic records. None: only headings are checked, the one kind of link that can be an error.
    records: Mapping[str, MarcRecord] | None = None

    def target_of(self, number: str, is_authority: bool) -> MarcRecord | None:
        return ((self.authorities if is_authority else self.records) or {}).get(number)
