"""The rows that place a zone in the ISBD description. The punctuation between its subfields is on their own rows."""

from dataclasses import dataclass
from enum import IntEnum

from catalog.marc.tables.link_rows import ANY_INDICATOR, indicators_match


class Area(IntEnum):
    TITLE = 1  # of an authority: its heading
    EDITION = 2
    MATERIAL = 3
    PUBLICATION = 4
    PHYSICAL = 5
    SERIES = 6
    NOTES = 7
    IDENTIFIERS = 8


@dataclass(frozen=True, kw_only=True)
class IsbdRow:
    """A zone is shown by the row that names most of its indicators. A zone that no row accepts is not shown."""

    area: int
    order: int = 0  # within the area; zones of one order stay as they come in the record
    indicators: str = ""  # `ANY_INDICATOR` accepts any value
    separator: str = ""  # after another zone of the area; empty: the same as between two areas
    frame: str = ""  # around the whole zone: `(…)`, `… (diffusion/distribution)`
    framed: str = ""  # the frame closes before the first subfield that is not one of these; empty: at the end
    omitted: str = ""  # subfields that are not shown, besides those that are coded or have a digit for their code
    is_confirmed: bool = False  # the separator and the frame come from the format's own documentation
    confirmed_subfields: str = ""  # and so does the punctuation of these

    def accepts(self, indicators: str) -> bool:
        return indicators_match(self.indicators, indicators)

    @property
    def named_indicators(self) -> int:
        return len(self.indicators.replace(ANY_INDICATOR, ""))
