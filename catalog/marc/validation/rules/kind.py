"""What a kind of rule is, and the registry that the validator, the admin site and the reference read."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple, TypeVar

from catalog.marc.findings import Finding
from catalog.marc.phrases import Wording
from catalog.marc.phrases import gettext_noop as _
from catalog.marc.record import MarcRecord, Zone
from catalog.marc.scope import Scope
from catalog.marc.tables.rows import RuleRow, ZoneTable
from catalog.marc.validation.severity import severity_of

# The occurrences of one zone, by their index in the record.
Occurrences = dict[int, Zone]
GUIDE_INDEX = -1


class Holds(StrEnum):
    """What a parameter holds, which decides its input on the admin page and how it is checked."""

    SUBFIELD = "subfield"
    INDICATOR = "indicator"
    POSITION = "position"  # of the rule's subfield, or else of the zone
    VALUES = "values"  # of the rule's indicator or position
    RECORD_TYPES = "record_types"
    TAG = "tag"
    TEXT = "text"
    CHOICE = "choice"


class Parameter(NamedTuple):
    """`name` is a field of `RuleRow`, or else a key of its `options`, whose values are text."""

    name: str
    label: str
    holds: Holds = Holds.TEXT
    required: bool = True
    choices: Mapping[str, str] = MappingProxyType({})

    @property
    def is_option(self) -> bool:
        return self.name not in RuleRow.__dataclass_fields__

    def value_in(self, row: RuleRow) -> Any:
        return row.options.get(self.name, "") if self.is_option else getattr(row, self.name)

    def optional(self) -> "Parameter":
        return self._replace(required=False)


SUBFIELD = Parameter("subfield", _("Sous-zone"), Holds.SUBFIELD)
INDICATOR = Parameter("indicator", _("Selon l’indicateur"), Holds.INDICATOR)
POSITION = Parameter("position", _("Selon la position"), Holds.POSITION)
VALUES = Parameter("values", _("Valeurs"), Holds.VALUES)
RECORD_TYPES = Parameter("values", _("Types de notice"), Holds.RECORD_TYPES)
OTHER_TAG = Parameter("other_tag", _("Autre zone (X : tout chiffre)"), Holds.TAG)
OTHER_SUBFIELDS = Parameter("other_subfields", _("Ses sous-zones (codes accolés)"))
OWN_INDICATOR = INDICATOR._replace(label=_("Indicateur"))
OWN_POSITION = POSITION._replace(label=_("Position"))


class Rule:
    """A subclass is a kind of rule. An instance is one row of that kind, made ready for one scope."""

    name: ClassVar[str]  # stored in the tables
    label: ClassVar[str]
    sentence: ClassVar[str]  # for the reference; its placeholders are the parameters
    parameters: ClassVar[tuple[Parameter, ...]] = ()
    wordings: ClassVar[Mapping[str, Wording]] = {}  # by finding code
    needs_repeat: ClassVar[bool] = False  # a zone that occurs once is not checked
    applies = True  # an instance that has nothing to check in its zone and scope says so, and is never called

    def __init__(self, row: RuleRow, table: ZoneTable, scope: Scope) -> None:
        self.row, self.table, self.scope, self.definitions = row, table, scope, scope.definitions
        self.severity = severity_of(row.source, table.source, wanted=row.severity)

    @classmethod
    def sentences(cls, row: RuleRow) -> list[str]:
        return [cls.sentence]

    @classmethod
    def lacking(cls, row: RuleRow) -> list[Parameter]:
        """Return the parameters that this row must still be given."""
        return [each for each in cls.parameters if each.required and not each.value_in(row)]

    def findings(self, zones: Occurrences, record: MarcRecord) -> Iterable[Finding]:
        """Check every occurrence of the zone at once. It is not called for a record that has none."""
        return ()

    def finding(self, code: str, index: int, **fields: Any) -> Finding:
        fields = {"severity": self.severity, "subfield": self.row.subfield or None, **fields}
        return Finding(code=code, zone_index=index, rule=self.row, **fields)

    def lacks_subfield(self, zone: Zone) -> bool:
        return not zone.first(self.row.subfield)

    def indicator_of(self, zone: Zone) -> str:
        return zone.indicators.ljust(2)[(self.row.indicator or 1) - 1]


KINDS: dict[str, type[Rule]] = {}
RULE_WORDINGS: dict[str, Wording] = {}

Kind = TypeVar("Kind", bound=type[Rule])


def register(kind: Kind) -> Kind:
    """Make a kind of rule known to the validator, the admin site and the reference."""
    KINDS[str(kind.name)] = kind
    RULE_WORDINGS.update(kind.wordings)
    return kind
