"""Reports as a French spreadsheet opens them: UTF-8 with its mark, semicolons, and no cell that is a formula."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator

CONTENT_TYPE = "text/csv; charset=utf-8"

_CONTROLS = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")
# Also after a comma: a spreadsheet set to split on commas starts a cell there.
_FORMULA_START = re.compile(r"(^|,)(?=[\s\"]*[=+\-@＝＋－＠])")


def csv_line(cells: Iterable[object]) -> bytes:
    line = io.StringIO()
    csv.writer(line, delimiter=";", quoting=csv.QUOTE_ALL).writerow(map(_inert, cells))
    return line.getvalue().encode()


def csv_lines(header: Iterable[object], rows: Iterable[Iterable[object]]) -> Iterator[bytes]:
    yield codecs.BOM_UTF8 + csv_line(header)
    yield from map(csv_line, rows)


def _inert(cell: object) -> str:
    return "" if cell is None else _FORMULA_START.sub(r"\1'", _CONTROLS.sub("\ufffd", str(cell)))
