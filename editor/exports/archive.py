"""A long export as a ZIP archive, sent while it is made. What the file lacks is listed in a second file beside it."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from tempfile import TemporaryFile
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.exports.exporting import Export, Loss, loss_headings
from catalog.support.csv_reports import csv_line, csv_lines


def archive(export: Export, file_name: str) -> Iterator[bytes]:
    outlet = _Outlet()
    with TemporaryFile() as rejected, zipfile.ZipFile(outlet, "w") as zipped:

        def on_loss(loss: Loss) -> None:
            if not loss.omission:
                rejected.write(csv_line(loss.cells()))

        def member(name: str, content: Iterable[bytes]) -> Iterator[bytes]:
            info = zipfile.ZipInfo(name, timezone.localtime().timetuple()[:6])
            info.compress_type = zipfile.ZIP_DEFLATED
            with zipped.open(info, "w", force_zip64=True) as stream:
                for data in content:
                    stream.write(data)
                    yield outlet.drain()

        rejected.writelines(csv_lines(loss_headings(), []))
        yield from member(file_name, export.content(on_loss))
        if export.rejected_count:
            rejected.seek(0)
            yield from member(_("ATTENTION-notices-non-exportees") + ".csv", rejected)
    yield outlet.drain()


class _Outlet(io.RawIOBase):
    def __init__(self) -> None:
        self._pending = bytearray()

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._pending += data
        return len(data)

    def drain(self) -> bytes:
        data = bytes(self._pending)
        self._pending.clear()
        return data
