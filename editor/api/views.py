from typing import Any

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.http import parse_etags
from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.exchange import SYNTAXES
from catalog.exports.rendering import render_records
from catalog.marc.findings import Mode
from catalog.models import Record
from catalog.records import saving
from catalog.records.bin import bin_record
from catalog.records.checking import check, count_errors
from catalog.search import search
from editor.api import requests, responses
from editor.api.protocol import ApiError


def search_records(request: HttpRequest, user: User) -> HttpResponse:
    given = requests.SearchParameters.of(request)
    hits = search(**requests.search_arguments(given))
    if given["full"] == "true" or given["as"] or given["convert"]:
        results = responses.written(hits.records, given["as"], given["convert"])
    else:
        results = [responses.summary(record) for record in hits.records]
    return JsonResponse(
        {
            "count": hits.count,
            "count_is_capped": hits.is_capped,
            "page": hits.page,
            "has_next": hits.has_next,
            "results": results,
        }
    )


def get_record(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    given = requests.RecordParameters.of(request)
    record, syntax, target = _live_record(pk), given["as"], given["convert"]
    if syntax:
        (rendering,) = render_records([record], syntax, target)
        if rendering.content is None:
            raise ApiError(406, "notExportable", str(rendering.problem))
        headers = {"ETag": responses.etag(record)}
        return HttpResponse(rendering.content, content_type=SYNTAXES[syntax].content_type, headers=headers)
    if target:
        (shown,) = responses.written([record], "", target)
        if shown["record"] is None:
            raise ApiError(406, "notExportable", shown["problem"])
        return JsonResponse(shown, headers={"ETag": responses.etag(record)})
    return _record_response(record)


def create_record(request: HttpRequest, user: User) -> HttpResponse:
    requests.Parameters.of(request)
    submission = requests.submission(request)
    record = _saved(submission, None, user)
    response = _record_response(record, submission.warnings, status=201)
    response["Location"] = responses.address(record)
    return response


def update_record(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    requests.Parameters.of(request)
    stored = _live_record(pk)
    _require_version(request, stored)
    submission = requests.submission(request, default_family=stored.family)
    return _record_response(_saved(submission, stored, user), submission.warnings)


def delete_record(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    requests.Parameters.of(request)
    stored = _live_record(pk)
    _require_version(request, stored)
    try:
        bin_record(stored, author=user, base_version=stored.version)
    except saving.StaleRecord as refusal:
        raise _stale(refusal) from None
    except saving.SaveRefused as refusal:
        raise ApiError(409, "conflict", str(refusal)) from None
    return HttpResponse(status=204)


def validate_record(request: HttpRequest, user: User) -> HttpResponse:
    is_loaded = requests.ValidationParameters.of(request)["mode"] == Mode.LOADED
    marc, retrospective, warnings, _follow_links = requests.submission(request)
    formats = current_formats()
    findings = check(marc, Mode.of(retrospective=bool(retrospective), imported=is_loaded), formats)
    worded = responses.worded(findings, formats[marc.format_code])
    return JsonResponse({"valid": not count_errors(findings), "findings": worded, "warnings": warnings})


def _live_record(pk: int) -> Record:
    if record := Record.objects.live().filter(pk=pk).first():
        return record
    raise ApiError(404, "notFound", _("Cette notice n’existe pas, ou elle est dans la corbeille."))


def _require_version(request: HttpRequest, stored: Record) -> None:
    # A proxy that compresses makes the tag weak; it names the same version.
    tags = {tag.removeprefix("W/") for tag in parse_etags(request.headers.get("If-Match", ""))} - {"*"}
    if not tags:
        message = _("Donnez dans l’en-tête If-Match l’ETag de la version modifiée, avec ses guillemets.")
        raise ApiError(428, "versionRequired", message)
    if responses.etag(stored) not in tags:
        raise _stale(saving.StaleRecord(stored))


def _stale(refusal: saving.StaleRecord) -> ApiError:
    return ApiError(412, "staleVersion", str(refusal))


def _saved(submission: requests.Submission, stored: Record | None, user: User) -> Record:
    marc = submission.marc
    try:
        return saving.save_record(
            marc,
            author=user,
            stored=stored,
            retrospective=submission.retrospective,
            follow_links=submission.follow_links,
        )
    except saving.HasErrors as refusal:
        message = _("La notice n’est pas enregistrée : corrigez les erreurs de « findings ».")
        findings = responses.worded(refusal.errors, current_formats()[marc.format_code])
        raise ApiError(422, "invalidRecord", message, findings=findings) from None
    except saving.StaleRecord as refusal:
        raise _stale(refusal) from None
    except saving.SaveRefused as refusal:
        raise ApiError(409, "conflict", str(refusal)) from None


def _record_response(record: Record, warnings: tuple[str, ...] = (), **options: Any) -> HttpResponse:
    formats = current_formats()
    findings = responses.worded(check(record.marc, record.mode, formats), formats[record.format_code])
    content = responses.whole(record) | {"findings": findings, "warnings": warnings}
    return JsonResponse(content, headers={"ETag": responses.etag(record)}, **options)
