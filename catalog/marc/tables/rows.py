"""The definition of one zone as an immutable value, row for row like a published table.

Blanks are spaces in every value. Field names are those of the models and of the shipped files.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from catalog.marc.tables.isbd_rows import IsbdRow
from catalog.marc.tables.link_rows import TO_AUTHORITIES, LinkKind, LinkRole, LinkRow
from catalog.marc.tables.usual_rows import UsualRow


class Status(StrEnum):
    REQUIRED = "O"
    APPLICABLE = "A"
    OPTIONAL = "F"
    LOADED = "C"
    FORBIDDEN = "I"


class Source(StrEnum):
    """How sure a definition is. On a row, an empty source means the same as its zone."""

    PUBLISHED = "published"
    DOCUMENTED = "documented"
    INFERRED = "inferred"
    LOCAL = "local"


class Role(StrEnum):
    """What the software itself reads or writes at a position."""

    COMPUTED = "computed"  # protected from editing
    RECORD_STATUS = "record_status"  # protected; becomes `c` when a stored record is changed
    CREATION_DATE = "creation_date"  # YYMMDD, filled in a new record
    LAST_CHANGE = "last_change"  # protected; the date and time at which the record was last saved here
    LANGUAGE = "language"
    SCRIPT = "script"
    TRANSLITERATION = "transliteration"
    DATE_KIND = "date_kind"  # of a serial: `c` while it appears, `d` once it has ceased
    FIRST_DATE = "first_date"
    LAST_DATE = "last_date"
    ISSN_CENTRE = "issn_centre"  # not kept by a record that starts without the ISSN
    USAGE = "usage"  # of an authority: where it may be linked


class Index(StrEnum):
    TITLE = "title"
    NAME = "name"
    NUMBER = "number"
    SUBJECT = "subject"
    PUBLISHER = "publisher"
    SERIES = "series"
    NOTE = "note"
    OTHER = "other"  # places, dates, editions: only a word with no index named finds them
    YEAR = "year"  # as OTHER; it also gives the year of a record that has no coded date
    LANGUAGE = "language"  # codes, not words
    LINKED = "linked"  # as in the zone whose tag the first subfield gives


class CheckDigit(StrEnum):
    ISSN = "issn"
    ISBN = "isbn"
    ISMN = "ismn"
    EAN = "ean"


class RuleKind(StrEnum):
    """Names that code may ask a table for. The kinds themselves are in `catalog.marc.validation.rules`."""

    SUBFIELD_NEEDS_INDICATOR = "subfield_needs_indicator"
    SUBFIELD_REQUIRED_WITH_ZONE = "subfield_required_with_zone"
    PARALLEL_FORMS = "parallel_forms"
    REPEATS_ONLY_AS_PARALLEL = "repeats_only_as_parallel"
    CHANGE_NEEDS_SUBFIELD = "change_needs_subfield"
    ZONE_EXPECTED = "zone_expected"
    NEEDS_ZONE = "needs_zone"
    LOADED_ONLY_IN = "loaded_only_in"
    FINAL_PUNCTUATION = "final_punctuation"


# Document type code -> status letter.
Statuses = Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class Row:
    label: str = ""
    statuses: Statuses = field(default_factory=dict)
    source: str = ""
    obsolete: bool = False

    def status(self, document_type: str | None) -> str:
        """The cell for this type. Without such a column nothing is known, so the most lenient cell holds."""
        return self.statuses.get(document_type or "") or self._lenient_status

    @cached_property
    def _lenient_status(self) -> str:
        letters = set(self.statuses.values())
        if len(letters) == 1:
            return letters.pop()
        if not letters or letters & {Status.REQUIRED, Status.APPLICABLE}:
            return Status.APPLICABLE
        return Status.OPTIONAL if Status.OPTIONAL in letters else Status.LOADED


@dataclass(frozen=True, kw_only=True)
class ValueRow(Row):
    value: str


@dataclass(frozen=True, kw_only=True)
class ChoiceRow(Row):
    """A row that takes one of its `values`. With none, any value passes; if `partial`, others are only warned of."""

    values: tuple[ValueRow, ...] = ()
    partial: bool = False
    default: str = ""

    @cached_property
    def by_value(self) -> Mapping[str, ValueRow]:
        return {row.value: row for row in self.values}


@dataclass(frozen=True, kw_only=True)
class IndicatorRow(ChoiceRow):
    number: int


@dataclass(frozen=True, kw_only=True)
class PositionRow(ChoiceRow):
    start: int
    end: int
    code_list: str = ""
    role: str = ""
    transferred_only: bool = False

    @property
    def name(self) -> str:
        """As in the tables: `05`, `06-08`."""
        return f"{self.start:02d}" if self.start == self.end else f"{self.start:02d}-{self.end:02d}"

    @property
    def width(self) -> int:
        return self.end - self.start + 1


@dataclass(frozen=True, kw_only=True)
class CodedRow(Row):
    """What may hold fixed positions: a subfield or a control zone. `filler` is the character that means "none"."""

    length: int | None = None
    positions: tuple[PositionRow, ...] = ()
    filler: str = " "
    repeatable: bool | None = None  # None: not known, so not checked


@dataclass(frozen=True, kw_only=True)
class SubfieldRow(CodedRow):
    code: str
    positions_from: str = ""  # tag of a reference table, such as `$w`, whose one subfield lends its positions
    code_list: str = ""
    check_digit: str = ""
    default: str = ""
    punctuation: str = ""  # what precedes the value in running text, or encloses it: ` : `, ` (…)`
    follows: str = ""  # after a subfield with one of these codes, `punctuation_following` holds instead
    punctuation_following: str = ""
    indexed_as: str = ""  # in place of its zone's index; nothing is indexed in a zone that has none


@dataclass(frozen=True, kw_only=True)
class RuleRow:
    """The parameters that most kinds share are fields; `options` holds those of one kind alone."""

    kind: str
    subfield: str = ""
    indicator: int | None = None
    position: str = ""
    values: tuple[str, ...] = ()
    other_tag: str = ""
    severity: str = "error"
    source: str = ""
    options: Mapping[str, str] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, kw_only=True)
class ZoneTable(CodedRow):
    """`tag` is three characters, `LDR` for the Guide, or `$` and a code for a reference table."""

    tag: str
    help: str = ""
    record_types: tuple[str, ...] = ()  # empty: all
    documented_for: tuple[str, ...] = ()  # `source` holds for these document or record types, else it is inferred
    usual: tuple[UsualRow, ...] = ()
    isbd: tuple[IsbdRow, ...] = ()
    indicators: tuple[IndicatorRow, ...] = ()  # an indicator with no row is not known, so not checked
    subfields: tuple[SubfieldRow, ...] = ()  # in the order that the form proposes them
    rules: tuple[RuleRow, ...] = ()
    system: bool = False  # belongs to one record: protected in the form, left out of a copy
    indexed_as: str = ""
    indexed_subfields: str = ""  # empty: every subfield that has a letter for its code and is not coded
    unsearchable: bool = False  # while it has no index, not even a query that names its subfield finds its words
    nonfiling_indicator: int | None = None
    transferred: bool = False  # holds a heading that comes from an authority
    link_type: str = ""  # the record type that `link_subfield` names; `links` may add others
    link_subfield: str = ""  # set in every zone that links
    transferred_subfields: str = ""
    transferred_indicator: int | None = None
    link_kind: str = ""  # empty: a heading
    links: tuple[LinkRow, ...] = ()
    refused_usage: str = ""  # the picker refuses an authority that has one of these values at its usage position

    @property
    def is_reference(self) -> bool:
        return self.tag.startswith("$")

    @cached_property
    def by_code(self) -> Mapping[str, SubfieldRow]:
        return {row.code: row for row in self.subfields}

    def link_rows(self, role: str) -> tuple[LinkRow, ...]:
        return tuple([row for row in self.links if row.role == role])

    @cached_property
    def kind(self) -> str:
        """The kind of link, if the zone has a `link_subfield`."""
        return self.link_kind or LinkKind.HEADING.value

    @cached_property
    def names_authority(self) -> bool:
        return self.kind in TO_AUTHORITIES

    @cached_property
    def targets(self) -> tuple[LinkRow, ...]:
        first = [LinkRow(role=LinkRole.TARGET, record_type=self.link_type)] if self.link_type else []
        return (*first, *self.link_rows(LinkRole.TARGET))

    @cached_property
    def takes_subdivisions(self) -> bool:
        return self.kind == LinkKind.SUBJECT and bool(self.link_rows(LinkRole.SUBDIVISION))

    def indicator(self, number: int) -> IndicatorRow | None:
        return next((row for row in self.indicators if row.number == number), None)

    def rule(self, *kinds: str) -> RuleRow | None:
        return next((rule for rule in self.rules if rule.kind in kinds), None)

    @property
    def stand_in(self) -> str:
        """The tag of the zone that will do in place of this one, if any."""
        rule = self.rule(RuleKind.ZONE_EXPECTED)
        return rule.other_tag if rule else ""


def printed_name(row: IndicatorRow | PositionRow | SubfieldRow) -> str:
    """Return `~1`, `06-08` or `$4`, which is how `UsualRow.defaults` names the row."""
    if isinstance(row, PositionRow):
        return row.name
    return f"~{row.number}" if isinstance(row, IndicatorRow) else f"${row.code}"
