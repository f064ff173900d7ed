"""A few invented records for an empty catalogue to show."""

import tomllib
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from catalog.exchange.text.lines import parse_record
from catalog.links.linking import is_linked, linking_ids
from catalog.marc.record import INTERMARC
from catalog.models import Reason, Record
from catalog.records import rows
from catalog.records.bin import bin_locked
from catalog.records.rows import Stamp
from catalog.records.saving import create_record, matching_ids
from catalog.support.resources import RESOURCES


class Removal(NamedTuple):
    deleted: int
    binned: int  # someone had worked on them
    kept: list[Record]  # the user's own records lead to them


@transaction.atomic
def add_examples(author: User | None) -> list[Record]:
    """Add those that the catalogue does not hold yet."""
    examples = tomllib.loads((RESOURCES / "fixtures" / "examples.toml").read_text(encoding="utf-8"))["examples"]
    marcs = [parse_record(row["text"], family=INTERMARC, fallback_guide="").record for row in examples]
    return [
        create_record(marc, author=author, retrospective=row.get("retrospective", False), is_example=True)
        for row, marc, held in zip(examples, marcs, matching_ids(marcs), strict=True)
        if held is None
    ]


@transaction.atomic
def remove_examples(author: User | None) -> Removal:
    """Untouched examples leave no trace. One that has been edited goes to the bin with its history."""
    live = Record.objects.live().filter(is_example=True)
    examples = rows.locked(live.values_list("pk", flat=True))
    untouched = set(live.filter(version=1).values_list("pk", flat=True))
    kept = _in_use(examples)
    leaving = [record for record in examples if record not in kept]
    bin_locked(leaving, Stamp(Reason.BINNED, author))
    gone = {record.pk for record in leaving}
    Record.objects.filter(pk__in=gone & untouched).delete()
    return Removal(len(gone & untouched), len(gone - untouched), kept)


def _in_use(examples: list[Record]) -> list[Record]:
    """The examples that another record links to, and those that they link to in their turn."""
    leaving = {record.pk for record in examples}
    while used := {
        record.pk
        for record in examples
        if record.pk in leaving and is_linked(record) and linking_ids(record).exclude(record_id__in=leaving).exists()
    }:
        leaving -= used
    return [record for record in examples if record.pk not in leaving]
