"""The zone tables as immutable values, and how to check, compare and merge them."""

from catalog.marc.tables.rows import (
    IndicatorRow,
    PositionRow,
    RuleRow,
    Source,
    Status,
    SubfieldRow,
    ValueRow,
    ZoneTable,
)

__all__ = ["IndicatorRow", "PositionRow", "RuleRow", "Source", "Status", "SubfieldRow", "ValueRow", "ZoneTable"]
