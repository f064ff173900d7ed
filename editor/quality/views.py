"""The quality page: the last survey of the catalogue, and the records behind each figure."""

from datetime import timedelta
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from catalog.batches.operations import FIXED_IN_TARGET
from catalog.definitions.registry import current_formats
from catalog.marc.record import INTERMARC
from catalog.models import FindingGroup, Record, Survey
from catalog.models.keys import key
from catalog.quality.surveys import groups_of, is_outdated, latest_survey, request_survey, running_survey
from catalog.records.checking import check_many
from catalog.wording.findings import code_label, describe, locate, tag_name
from editor.access import Role, requires
from editor.quality.report import report

_HEADINGS = {"error": _("Erreurs"), "warning": _("Avertissements"), "note": _("Remarques")}
_PAGE_SIZE = 50
_SHOWN_FINDINGS = 3
# A catalogue this small is surveyed again without being asked.
_QUICK_SURVEY_SIZE = 5_000
# But not twice running, or the page would never stop reloading during an import.
_REST = timedelta(seconds=10)


@requires(Role.READER)
@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    survey, formats = latest_survey(), current_formats()
    outdated = survey is None or is_outdated(survey)
    context: dict[str, Any] = {
        "survey": survey,
        "running": running_survey(),
        "outdated": outdated,
        "starts_unasked": outdated and _starts_unasked(survey),
    }
    if survey and (held := [code for code in formats if code in survey.records_by_format]):
        definitions = formats[request.GET["format"] if request.GET.get("format") in held else held[0]]
        context |= report(survey, definitions, request.GET.get("severity"))
        context |= {"formats": [formats[code] for code in held], "definitions": definitions}
    return render(request, "quality/overview.html", context)


def _starts_unasked(survey: Survey | None) -> bool:
    return survey is None or (survey.total <= _QUICK_SURVEY_SIZE and survey.active_at < timezone.now() - _REST)


@requires(Role.CATALOGUER)
@require_POST
def refresh(request: HttpRequest) -> HttpResponse:
    request_survey()
    return _progress(request) if "HX-Request" in request.headers else redirect("quality")


@requires(Role.READER)
@require_safe
def progress(request: HttpRequest) -> HttpResponse:
    return _progress(request)


def _progress(request: HttpRequest) -> HttpResponse:
    if running := running_survey():
        return render(request, "quality/progress.html", {"running": running})
    return HttpResponseClientRefresh()


@requires(Role.READER)
@require_safe
def records(request: HttpRequest) -> HttpResponse:
    formats = current_formats()
    definitions = formats.get(request.GET.get("format", INTERMARC))
    severity = request.GET.get("severity", "error")
    code, tag = (key(request.GET[name]) if name in request.GET else None for name in ("code", "tag"))
    if definitions is None or severity not in _HEADINGS:
        raise Http404
    group = FindingGroup.objects.filter(
        survey=latest_survey(), format_code=definitions.code, severity=severity, code=code, tag=tag
    ).first()
    page = Paginator(group.record_ids if group else [], _PAGE_SIZE).get_page(request.GET.get("page"))
    found = list(Record.objects.live().filter(pk__in=page.object_list).order_by("pk"))
    rows, is_correctable = [], False
    # Judged afresh, so that a record corrected since the survey says so.
    for record, findings in zip(found, check_many([(each.marc, each.mode) for each in found], formats), strict=True):
        own = [finding for finding in findings if (severity, code, tag) in groups_of(finding)]
        shown = [(locate(finding), describe(finding, formats[record.format_code])) for finding in own[:_SHOWN_FINDINGS]]
        rows.append({"record": record, "findings": shown, "more": len(own) - len(shown)})
        is_correctable |= code is not None and any(each.correction or code == FIXED_IN_TARGET for each in own)
    context = {
        "definitions": definitions,
        "severity": severity,
        "heading": code_label(code) if code else _HEADINGS[severity],
        "tag": tag,
        "zone": tag_name(tag),
        "page": page,
        "rows": rows,
        "is_correctable": is_correctable,
    }
    return render(request, "quality/records.html", context)
