"""A second process tries a large batch on the records that come next, and derives what would follow from each edit.

The batch still makes every edit itself, under lock, and takes only what was derived from the very same content.
"""

from collections import ChainMap, deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import BinaryIO

from catalog.batches.editing import CHUNK_SIZE, edits_of
from catalog.batches.operations import load_operations
from catalog.definitions.registry import compiled_version, current_formats
from catalog.models import Batch, BatchItem, Record
from catalog.records.deriving import derive_and_check
from catalog.records.many import Foreseen, as_saved
from catalog.support.chunks import chunks
from catalog.support.second_process import messages_of

# A smaller batch is over before the process is of use.
LARGE_RECORDS = 2_000
# This process does so many records while the other starts.
OWN_RECORDS = 600
# No transaction takes more.
MOST_CHUNKS = 2


class Foresight:
    def __init__(self, messages: Iterator[tuple[str, Foreseen]]) -> None:
        self._messages, self._held = messages, deque[tuple[str, Foreseen]](maxlen=MOST_CHUNKS + 1)
        self._records_in_hand = OWN_RECORDS

    def wait(self) -> None:
        """Call this before each transaction, so that no lock is held meanwhile."""
        while self._records_in_hand < MOST_CHUNKS * CHUNK_SIZE and (message := next(self._messages, None)):
            self._held.append(message)
            self._records_in_hand += CHUNK_SIZE

    def take(self, count: int) -> Foreseen:
        """Return what is known of the next records, if it follows the tables that `current_formats` last gave."""
        self._records_in_hand -= count
        return ChainMap(*(found for version, found in self._held if version == compiled_version()))


@contextmanager
def foresight_of(batch_id: int) -> Iterator[Foresight]:
    items = BatchItem.objects.filter(batch=batch_id, batch__status=Batch.Status.RUNNING)
    ids = list(items.filter(state=BatchItem.State.WAITING).order_by("record_id").values_list("record_id", flat=True))
    if len(ids) < LARGE_RECORDS:
        yield Foresight(iter(()))
        return
    with messages_of(partial(_try_ahead, batch_id, ids[OWN_RECORDS:])) as messages:
        yield Foresight(messages)


def _try_ahead(
    batch_id: int, record_ids: Sequence[int], _input: BinaryIO, _count_waiting: Callable[[], int]
) -> Iterator[tuple[str, Foreseen]]:
    operations = load_operations(Batch.objects.get(pk=batch_id).operations)
    for ids in chunks(record_ids, CHUNK_SIZE):
        formats, found = current_formats(), {}
        edits, _reasons = edits_of(Record.objects.filter(pk__in=ids), operations, formats)
        for record, marc in as_saved(edits, formats):
            (derived,) = derive_and_check(record.mode, [marc], formats)
            found[derived.document, record.mode] = derived
        yield compiled_version(), found
