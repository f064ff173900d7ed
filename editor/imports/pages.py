"""The list of imports, and the page of one batch at each of its stages."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django_htmx.http import HttpResponseClientRefresh

from catalog.imports import staging
from catalog.imports.notes import report_csv
from catalog.imports.preview import Preview
from catalog.marc.record import FAMILY_LABELS
from catalog.models import ImportBatch, ImportStatus, NoteKind, OnMatch
from catalog.models.imports import OnDelete
from catalog.support import csv_reports
from catalog.wording.findings import code_label, tag_name
from editor.access import Role, requires, signed_in
from editor.downloads import attachment
from editor.imports.actions import may_act
from editor.imports.forms import ReadingForm, UploadForm

PAGE_SIZE = 25
NOTES_SHOWN = 50


@requires(Role.CATALOGUER)
def imports(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        return redirect(staging.stage(form.cleaned_data["file"], signed_in(request)))
    batches = ImportBatch.objects.select_related("author").defer("preview").order_by("-pk")
    page = Paginator(batches, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "imports/list.html", {"form": form, "page": page})


@requires(Role.CATALOGUER)
def batch_page(request: HttpRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(ImportBatch, pk=pk)
    context: dict[str, Any] = {
        "batch": batch,
        "may_act": may_act(signed_in(request), batch),
        "reading_form": ReadingForm(
            initial={"family": batch.family, "encoding": batch.encoding, "match_on": batch.match_on}
        ),
    }
    if batch.is_at_work:
        return render(request, "imports/working.html", context)
    if batch.status == ImportStatus.UNREADABLE:
        families = {code: FAMILY_LABELS[code] for code in batch.detected.get("possible_families", [])}
        return render(request, "imports/unreadable.html", context | {"families": families})
    if batch.status == ImportStatus.READY:
        preview = Preview(**batch.preview)
        findings = [row | {"label": code_label(row["code"]), "tag": tag_name(row["tag"])} for row in preview.findings]
        context |= {"preview": preview, "findings": findings, "choices": OnMatch.choices, "on_delete": OnDelete.choices}
        return render(request, "imports/preview.html", context)
    return render(request, "imports/report.html", context | {"sections": _report_sections(batch)})


@requires(Role.CATALOGUER)
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(ImportBatch, pk=pk)
    if not batch.is_at_work or request.GET.get("stalled", "") != ("1" if batch.is_stalled else ""):
        return HttpResponseClientRefresh()
    return render(request, "imports/progress.html", {"batch": batch})


@requires(Role.CATALOGUER)
def report(request: HttpRequest, pk: int) -> HttpResponseBase:
    batch = get_object_or_404(ImportBatch, pk=pk)
    return attachment(report_csv(batch), f"import-{pk}.csv", csv_reports.CONTENT_TYPE)


def _report_sections(batch: ImportBatch) -> list[dict[str, Any]]:
    counts = dict(batch.notes.values_list("kind").annotate(Count("pk")))
    return [
        {"kind": kind, "count": counts[kind], "notes": batch.notes.filter(kind=kind).order_by("pk")[:NOTES_SHOWN]}
        for kind in NoteKind.values
        if kind in counts
    ]
