"""Stored records as a file, with an account of every record, and every part of one, that the file does not hold."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog import exchange
from catalog.conversion import Conversion, Omission
from catalog.exports.columns import DEFAULT_COLUMNS, csv_table
from catalog.exports.displays import CSV, ISBD, isbd_paragraphs
from catalog.exports.outgoing import Dated, converted, without_leftovers
from catalog.marc.record import MARC21, MarcRecord, from_document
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
        return place_name(self.omission.tag, self.omission.subfield) if self.omission else ""

    def cells(self) -> list[object]:
        """Return the report's cells, in the order of `loss_headings`."""
        if not (omission := self.omission):
            return [self.identifier, self.title, _("Notice entière"), None, None, self.message]
        return [self.identifier, self.title, self.place, omission.occurrence, omission.value, self.message]


def place_name(tag: str, subfield: str | None) -> str:
    return tag_name(tag) + (f" ${subfield}" if subfield else "")


def loss_headings() -> list[str]:
    return [_("Identifiant (001)"), _("Titre"), _("Élément non repris"), _("Occurrence"), _("Valeur"), _("Raison")]


class Export:
    """The records in order of creation. They are chosen at once, and read a chunk at a time.

    `convert` is the code of a target, if any; `True` stands for MARC 21. `columns` are those of a CSV table.
    """

    def __init__(
        self, records: QuerySet[Record], syntax: str, *, convert: str | bool = "", columns: Sequence[str] = ()
    ) -> None:
        self.syntax, self.columns = syntax, columns or DEFAULT_COLUMNS
        self.convert = MARC21 if convert is True else convert or ""
        self._families: set[str] = set()
        self.read_count = self.rejected_count = 0
        self._ids = array("q", records.order_by("pk").values_list("pk", flat=True).iterator())

    @property
    def total(self) -> int:
        return len(self._ids)

    @property
    def written_count(self) -> int:
        return self.read_count - self.rejected_count

    @property
    def warning(self) -> str:
        """What the recipient may misread in the records written so far; empty if nothing."""
        if self.syntax != "marcxml" or self._families <= {MARC21}:
            return ""
        return _(
            "Attention : MARCXML est la syntaxe de MARC 21. Ces notices sont dans un autre format : le fichier ne "
            "respecte pas le schéma MARCXML, et son destinataire risque de les lire comme du MARC 21. "
            "Choisissez MarcXchange (--as marcxchange), ou convertissez-les (--convert marc21)."
        )

    def content(self, on_loss: Callable[[Loss], None]) -> Iterator[bytes]:
        """Return the file's bytes. They can be read only once."""
        self._on_loss = on_loss
        if self.syntax == ISBD:
            return isbd_paragraphs(self._marcs())
        if self.syntax == CSV:
            return csv_table(self._marcs(), self.columns)
        return exchange.write(self._marcs(), self.syntax, lambda _marc, message: self._reject(message))

    def _marcs(self) -> Iterator[MarcRecord]:
        for ids in chunks(self._ids, _CHUNK_SIZE):
            columns = ["pk", "identifier", "title", "document", *(["created_at", "updated_at"] if self.convert else [])]
            rows = list(Record.objects.filter(pk__in=ids).order_by("pk").values_list(*columns))
            for (pk, identifier, title, *_rest), conversion in zip(rows, self._outgoing(rows), strict=True):
                self._current = (pk, identifier, title)
                self.read_count += 1
                if conversion.omissions or conversion.problem:
                    self._account_for(conversion)
                if conversion.record:
                    self._families.add(conversion.record.family)
                    yield conversion.record

    def _outgoing(self, rows: list[tuple[Any, ...]]) -> Iterable[Conversion]:
        if not self.convert:
            return (without_leftovers(from_document(document)) for *_names, document in rows)
        dated = [Dated(from_document(document), created, updated) for *_names, document, created, updated in rows]
        return converted(dated, self.convert)

    def _account_for(self, conversion: Conversion) -> None:
        if conversion.problem:
            name = self._current[1] or self._current[2]
            self._reject(_("Notice %(name)s non exportée. %(problem)s") % {"name": name, "problem": conversion.problem})
        for omission in conversion.omissions:
            self._on_loss(Loss(*self._current, omission.reason, omission))

    def _reject(self, message: str) -> None:
        self.rejected_count += 1
        self._on_loss(Loss(*self._current, message))
