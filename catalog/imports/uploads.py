"""An uploaded file, kept in the database from its upload to the end of its import."""

import io
from typing import Any, BinaryIO

from django.core.files import File
from django.utils.translation import gettext as _

from catalog.exchange import UnreadableFile
from catalog.imports.files import RecordFile
from catalog.models import ImportBatch, ImportPiece
from catalog.support.pacing import Pace

PIECE_BYTES = 1_000_000


def keep_upload(batch: ImportBatch, upload: File) -> None:
    """One transaction for each piece, so that a large file does not hold up the cataloguers."""
    upload.seek(0)
    pace = Pace()
    for number, data in enumerate(iter(lambda: upload.read(PIECE_BYTES), b"")):
        with pace.giving_way():
            ImportPiece.objects.create(batch=batch, number=number, data=data)


def open_upload(batch: ImportBatch, encoding: str = "") -> RecordFile:
    if batch.pieces.count() * PIECE_BYTES < batch.size:
        raise UnreadableFile(_("L’envoi du fichier n’est pas allé à son terme. Envoyez-le de nouveau."))
    stream: BinaryIO = io.BufferedReader(_Pieces(batch))
    return RecordFile(stream, batch.size, family=batch.family, encoding=encoding or batch.encoding)


class _Pieces(io.RawIOBase):
    def __init__(self, batch: ImportBatch) -> None:
        self._batch = batch
        self._piece = io.BytesIO()
        self._number: int | None = None
        self._position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._batch.size)[whence]
        return self._position

    def tell(self) -> int:
        return self._position

    def readinto(self, buffer: Any) -> int:
        if self._position >= self._batch.size:
            return 0
        number, offset = divmod(self._position, PIECE_BYTES)
        if number != self._number:
            self._piece, self._number = io.BytesIO(self._batch.pieces.get(number=number).data), number
        self._piece.seek(offset)
        length = self._piece.readinto(buffer)
        self._position += length
        return length
