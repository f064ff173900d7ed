"""The zone tables as immutable values, and how to check, compare and merge them."""

from catalog.marc.tables.rows import (
    CheckDigit,
    ChoiceRow,
    CodedRow,
    Index,
    IndicatorRow,
    PositionRow,
    Role,
    Row,
    RuleKind,
    RuleRow,
    Source,
    Status,
    SubfieldRow,
    ValueRow,
    ZoneTable,
)

__all__ = [
    "CheckDigit",
    "ChoiceRow",
    "CodedRow",
    "Index",
    "IndicatorRow",
    "PositionRow",
    "Role",
    "Row",
    "RuleKind",
    "RuleRow",
    "Source",
    "Status",
    "SubfieldRow",
    "ValueRow",
    "ZoneTable",
]
