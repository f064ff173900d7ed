"""Downloads. A file that lacks a record is never handed over without naming that record."""

import re
from collections.abc import Iterator
from tempfile import SpooledTemporaryFile

from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.conversion import TARGETS
from catalog.exports.columns import read_columns
from catalog.exports.displays import DISPLAYS, EXPORT_SYNTAXES
from catalog.exports.exporting import Export, Loss, loss_headings
from catalog.exports.outgoing import outgoing
from catalog.marc.folding import plain
from catalog.marc.record import MARC21
from catalog.models import Record
from catalog.search import matching_records
from catalog.support import csv_reports
from editor.access import Role, requires
from editor.downloads import attachment
from editor.exports.archive import archive
from editor.lists.criteria import criteria_from, is_on

# Up to this many, the file is made before its first byte is sent, in time to say what it lacks.
CHECKED_RECORDS = 10_000

_SPOOLED_BYTES = 4_000_000
_REJECTED_SHOWN = 200


@requires(Role.READER)
def download_record(request: HttpRequest, pk: int) -> HttpResponseBase:
    record = get_object_or_404(Record, pk=pk)
    name = re.sub(r"[^A-Za-z0-9]+", "-", record.identifier).strip("-")[:60] or _("notice-%(number)d") % {"number": pk}
    return _download(request, Record.objects.filter(pk=pk), name)


@requires(Role.READER)
def download_search(request: HttpRequest) -> HttpResponseBase:
    criteria = criteria_from(request.GET, authorities=is_on(request.GET, "authorities"))
    words = re.findall("[a-z0-9]+", plain(criteria.query[:40]))
    name = "-".join([_("autorites") if criteria.authorities else _("notices"), *words, str(timezone.localdate())])
    return _download(request, matching_records(criteria), name)


@requires(Role.READER)
def conversion(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Record, pk=pk)
    if (target := TARGETS.get(request.GET.get("convert") or MARC21)) is None:
        raise BadRequest
    (converted,) = outgoing([record], target.code)
    losses = [Loss(pk, record.identifier, record.title, each.reason, each) for each in converted.omissions]
    syntaxes = {code: EXPORT_SYNTAXES[code] for code in target.syntaxes[:2]}
    context = {"record": record, "target": target, "syntaxes": syntaxes, "conversion": converted, "losses": losses}
    return render(request, "exports/conversion.html", context)


def _download(request: HttpRequest, records: QuerySet[Record], name: str) -> HttpResponseBase:
    syntax, convert = request.GET.get("as") or "iso2709", request.GET.get("convert", "")
    if syntax not in EXPORT_SYNTAXES or convert not in ("", *TARGETS) or (convert and syntax in DISPLAYS):
        raise BadRequest
    try:
        columns = read_columns(request.GET.getlist("columns"))
    except ValueError as error:
        raise BadRequest from error
    export = Export(records, syntax, convert=convert, columns=columns)
    if convert:
        name += f"-{convert}"
    if is_on(request.GET, "report"):
        lines = csv_reports.csv_lines(loss_headings(), (loss.cells() for loss in _losses(export)))
        return attachment(lines, _("%(name)s-rapport.csv") % {"name": name}, csv_reports.CONTENT_TYPE)
    if export.total > CHECKED_RECORDS:
        return attachment(
            archive(export, f"{name}.{EXPORT_SYNTAXES[syntax].extension}"), f"{name}.zip", "application/zip"
        )
    return _checked(request, export, name)


def _losses(export: Export) -> Iterator[Loss]:
    losses: list[Loss] = []
    for _data in export.content(losses.append):
        yield from losses
        losses.clear()


def _checked(request: HttpRequest, export: Export, name: str) -> HttpResponseBase:
    rejected = []

    def on_loss(loss: Loss) -> None:
        if not loss.omission:
            rejected.append(loss)

    file = SpooledTemporaryFile(_SPOOLED_BYTES)  # noqa: SIM115 - the response closes it
    for data in export.content(on_loss):
        file.write(data)
    syntax = EXPORT_SYNTAXES[export.syntax]
    if rejected and not (is_on(request.GET, "partial") and export.written_count):
        file.close()
        context = {"export": export, "syntax": syntax, "rejected": rejected[:_REJECTED_SHOWN]}
        return render(request, "exports/rejected.html", context, status=422)
    file.seek(0)
    file_name = _("%(name)s-incomplet") % {"name": name} if rejected else name
    return FileResponse(
        file, as_attachment=True, filename=f"{file_name}.{syntax.extension}", content_type=syntax.content_type
    )
