"""Stored records as a file, with an account of every record, and every part of one, that the file does not hold."""

from array import array
from collections.abc import Callable, Iterator
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog import exchange
from catalog.conversion import Omission, to_marc21
from catalog.marc.record import MarcRecord, from_document
from catalog.models import Record
from catalog.support.chunks import chunks
from catalog.wording.findings import tag_name

_CHUNK_SIZE = 200


class Loss(NamedTuple):
    """A record that is not in the file or, with an `omission`, a part that the conversion has not carried."""

    record_id: int
    identifier: str
    title: str
    message: str
    omission: Omission | None = None

    @property
    def place(self) -> str:
        if not (omission := self.omission):
            return ""
        return tag_name(omission.tag) + (f" ${omission.subfield}" if omission.subfield else "")

    def cells(self) -> list[object]:
        """Under `loss_headings`."""
        if not (omission := self.omission):
            return [self.identifier, self.title, _("Notice entière"), None, None, self.message]
        return [self.identifier, self.title, self.place, omission.occurrence, omission.value, self.message]


def loss_headings() -> list[str]:
    return [_("Identifiant (001)"), _("Titre"), _("Élément non repris"), _("Occurrence"), _("Valeur"), _("Raison")]


class Export:
    """The records in order of creation. They are chosen at once, and read a chunk at a time."""

    def __init__(self, records: QuerySet[Record], syntax: str, *, convert: bool = False) -> None:
        self.syntax = syntax
        self.convert = convert
        self.read_count = self.rejected_count = self.omission_count = 0
        self._ids = array("q", records.order_by("pk").values_list("pk", flat=True).iterator())

    @property
    def total(self) -> int:
        return len(self._ids)

    @property
    def written_count(self) -> int:
        return self.read_count - self.rejected_count

    def content(self, on_loss: Callable[[Loss], None]) -> Iterator[bytes]:
        """Go through it once."""
        self._on_loss = on_loss
        return exchange.write(self._marcs(), self.syntax, lambda _marc, message: self._reject(message))

    def _marcs(self) -> Iterator[MarcRecord]:
        for ids in chunks(self._ids, _CHUNK_SIZE):
            rows = Record.objects.filter(pk__in=ids).order_by("pk").values_list("pk", "identifier", "title", "document")
            for pk, identifier, title, document in rows:
                self._current = (pk, identifier, title)
                self.read_count += 1
                marc = from_document(document)
                if converted := self._converted(marc) if self.convert else marc:
                    yield converted

    def _converted(self, marc: MarcRecord) -> MarcRecord | None:
        conversion = to_marc21(marc)
        if conversion.problem:
            name = self._current[1] or self._current[2]
            self._reject(_("Notice %(name)s non exportée. %(problem)s") % {"name": name, "problem": conversion.problem})
        self.omission_count += len(conversion.omissions)
        for omission in conversion.omissions:
            self._on_loss(Loss(*self._current, omission.reason, omission))
        return conversion.record

    def _reject(self, message: str) -> None:
        self.rejected_count += 1
        self._on_loss(Loss(*self._current, message))
