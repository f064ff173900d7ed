"""SRU 1.1 and 1.2, by GET, a posted form or SOAP: `explain` and `searchRetrieve`."""

from base64 import b64decode
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.template.loader import render_to_string
from django.views.decorators.csrf import csrf_exempt

from catalog.exports.rendering import Rendering, render_records
from catalog.models import Record
from editor.access import Role, has_role
from editor.accounts.models import ApiToken
from editor.sru import queries
from editor.sru.diagnostics import Diagnostic, DiagnosticCode
from editor.sru.schemas import SCHEMAS, RecordSchema, record_element, schema_named
from editor.sru.soap import is_soap, soap_parameters

VERSIONS = ("1.1", "1.2")
DEFAULT_RECORDS = 10
MAX_RECORDS = 100

_METHODS = ("GET", "HEAD", "POST")
_ALWAYS = {"operation", "version", "recordPacking"}
_SEARCHING = {"query", "startRecord", "maximumRecords", "recordSchema", "resultSetTTL"}
_REFUSED = {
    "sortKeys": DiagnosticCode.SORT_NOT_SUPPORTED,
    "recordXPath": DiagnosticCode.XPATH_RETRIEVAL_UNSUPPORTED,
    "stylesheet": DiagnosticCode.STYLESHEETS_NOT_SUPPORTED,
}
_DIAGNOSTIC_SCHEMA = "info:srw/schema/1/diagnostics-v1.1"
_EXPLAIN_SCHEMA = "http://explain.z3950.org/dtd/2.0/"


class Result(NamedTuple):
    schema: str
    xml: str
    position: int | None = None


@csrf_exempt
@login_not_required
def sru(request: HttpRequest, authorities: bool = False) -> HttpResponse:
    given = _parameters(request)
    operation = given.get("operation", "searchRetrieve" if "query" in given else "explain")
    context: dict[str, Any] = {
        "operation": operation if operation in ("searchRetrieve", "scan") else "explain",
        "version": given["version"] if given.get("version") in VERSIONS else VERSIONS[-1],
        "is_soap": is_soap(request),
        "packing": "string" if given.get("recordPacking") == "string" else "xml",
    }
    if not settings.PUBLIC_SRU and not _has_token(request):
        context["diagnostic"] = Diagnostic(DiagnosticCode.AUTHENTICATION_ERROR, "Give an API token as the password.")
        return _answer(context, status=401, headers={"WWW-Authenticate": 'Basic realm="SRU"'})
    if request.method not in _METHODS:
        return HttpResponseNotAllowed(_METHODS)
    if context["operation"] == "explain":
        context["results"] = [_explanation(request, context["version"], authorities)]
    try:
        _check(operation, given)
        if operation == "searchRetrieve":
            context |= _search(given, authorities)
    except Diagnostic as diagnostic:
        context["diagnostic"] = diagnostic
    return _answer(context)


def _answer(context: dict[str, Any], **options: Any) -> HttpResponse:
    content = render_to_string("sru/response.xml", context)
    return HttpResponse(content, content_type="text/xml; charset=utf-8", **options)


def _parameters(request: HttpRequest) -> dict[str, str]:
    """Return the parameters, less those that are empty, as a form leaves them, and the extensions of other servers."""
    given = soap_parameters(request) if is_soap(request) else request.GET.dict() | request.POST.dict()
    return {name: str(value) for name, value in given.items() if value and not name.startswith("x-")}


def _has_token(request: HttpRequest) -> bool:
    """Library systems can send only a name and a password, so a token is also taken as the password of any name."""
    scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "basic":
        try:
            secret = b64decode(secret).decode(errors="replace").rpartition(":")[2]
        except ValueError:
            return False
    elif scheme.lower() != "bearer":
        return False
    user = ApiToken.bearer_of(secret.strip())
    return user is not None and has_role(user, Role.READER)


def _check(operation: str, given: dict[str, str]) -> None:
    if given.get("version", VERSIONS[-1]) not in VERSIONS:
        raise Diagnostic(DiagnosticCode.UNSUPPORTED_VERSION, VERSIONS[-1])
    if operation not in ("explain", "searchRetrieve"):
        raise Diagnostic(DiagnosticCode.UNSUPPORTED_OPERATION, operation)
    for name in sorted(given.keys() - _ALWAYS - _SEARCHING):
        raise Diagnostic(_REFUSED.get(name, DiagnosticCode.UNSUPPORTED_PARAMETER), name)
    if given.get("recordPacking", "xml") not in ("xml", "string"):
        raise Diagnostic(DiagnosticCode.UNSUPPORTED_RECORD_PACKING, given["recordPacking"])


def _search(given: dict[str, str], authorities: bool) -> dict[str, Any]:
    if "query" not in given:
        raise Diagnostic(DiagnosticCode.MANDATORY_PARAMETER_NOT_SUPPLIED, "query")
    start = _number(given, "startRecord", default=1, least=1)
    size = min(_number(given, "maximumRecords", default=DEFAULT_RECORDS, least=0), MAX_RECORDS)
    schema = schema_named(given.get("recordSchema", SCHEMAS[0].name))
    found = queries.found_by(given["query"], authorities=authorities)
    count = found.count()
    if size and start > max(count, 1):
        return {"count": count, "diagnostic": Diagnostic(DiagnosticCode.FIRST_RECORD_POSITION_OUT_OF_RANGE, start)}
    # Oldest first, so that a record created while a client pages moves no other.
    ids = list(found.order_by("pk").values_list("pk", flat=True)[start - 1 : start - 1 + size]) if size else []
    records = list(Record.objects.live().filter(pk__in=ids).order_by("pk"))
    renderings = render_records(records, schema.syntax, schema.target)
    results = [_result(each, schema, position) for position, each in enumerate(renderings, start)]
    following = start + len(results)
    return {"count": count, "results": results, "next_position": following if results and following <= count else None}


def _number(given: dict[str, str], name: str, *, default: int, least: int) -> int:
    text = given.get(name, str(default))
    if not (text.isascii() and text.isdecimal() and len(text) < 19 and int(text) >= least):
        raise Diagnostic(DiagnosticCode.UNSUPPORTED_PARAMETER_VALUE, name)
    return int(text)


def _result(rendering: Rendering, schema: RecordSchema, position: int) -> Result:
    if rendering.content is not None:
        return Result(schema.identifier, record_element(rendering.content, schema), position)
    diagnostic = Diagnostic(DiagnosticCode.RECORD_NOT_AVAILABLE_IN_THIS_SCHEMA, rendering.problem)
    return Result(_DIAGNOSTIC_SCHEMA, render_to_string("sru/diagnostic.xml", {"diagnostic": diagnostic}), position)


def _explanation(request: HttpRequest, version: str, authorities: bool) -> Result:
    address = urlsplit(request.build_absolute_uri())
    context = {
        "version": version,
        "address": address,
        "port": request.get_host().rpartition("]")[2].partition(":")[2] or (443 if request.is_secure() else 80),
        "database": address.path.strip("/"),
        "authorities": authorities,
        "context_sets": queries.CONTEXT_SETS,
        "indexes": queries.INDEXES,
        "schemas": SCHEMAS,
        "default_records": DEFAULT_RECORDS,
        "max_records": MAX_RECORDS,
    }
    return Result(_EXPLAIN_SCHEMA, render_to_string("sru/explain.xml", context))
