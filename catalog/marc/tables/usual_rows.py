"""What is usual in a zone, by type of record and of document. It forbids nothing, and yields no finding."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class UsualRow:
    """The zone is usual in these types; an empty tuple means all.

    `defaults` names rows as the printed tables do: `~1` is an indicator, `$4` a subfield and `29-30` a position.
    """

    record_types: tuple[str, ...] = ()
    document_types: tuple[str, ...] = ()
    starts: bool = False  # a new sheet has the zone
    subfields: str = ""  # those that a new zone has a box for; empty: the statuses decide
    defaults: Mapping[str, str] = field(default_factory=dict, hash=False)
    example: str = ""

    def applies_to(self, record_type: str | None, document_type: str | None) -> bool:
        return (not self.record_types or record_type in self.record_types) and (
            not self.document_types or document_type in self.document_types
        )


def combined(rows: Iterable[UsualRow]) -> UsualRow | None:
    """Return what several rows say together, where a later one refines those before it."""
    result = None
    for row in rows:
        result = result or UsualRow()
        result = UsualRow(
            starts=result.starts or row.starts,
            subfields=row.subfields or result.subfields,
            defaults={**result.defaults, **row.defaults},
            example=row.example or result.example,
        )
    return result
