"""What a script may send. Anything unknown is refused by name, not ignored."""

import json
import re
from datetime import datetime
from itertools import islice
from typing import Any, NamedTuple

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext as _

from catalog.conversion import TARGETS
from catalog.exchange import SYNTAXES, UnreadableFile, limits, read_bytes
from catalog.marc.record import FAMILIES, MarcRecord
from catalog.records.changes import Cursor
from catalog.search import Criteria, Sort
from catalog.search.finding import PAGE_SIZE
from catalog.support.moments import parse_moment
from editor.api.protocol import ApiError, too_large
from editor.api.responses import READ_ONLY_KEYS

MAX_PAGE_SIZE = 200
# Parsed, a value weighs many times its text. The largest record has about five of these marks for each subfield; the
# rest is room for the findings that a script sends back.
_MAX_JSON_MARKS = 20 * limits.MAX_SUBFIELDS
_JSON_MARK = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[{,]', re.DOTALL)


class Submission(NamedTuple):
    marc: MarcRecord
    retrospective: bool | None
    warnings: tuple[str, ...]
    follow_links: bool


def _one_of(*values: str) -> forms.ChoiceField:
    return forms.ChoiceField(choices=[(value, value) for value in values], required=False)


class Parameters(forms.Form):
    @classmethod
    def of(cls, request: HttpRequest) -> dict[str, Any]:
        form = cls(request.GET)
        problems = [f"{name} : {' '.join(map(str, errors))}" for name, errors in form.errors.items()]
        problems += [_("%(name)s : paramètre inconnu.") % {"name": name} for name in request.GET.keys() - form.fields]
        if problems:
            raise ApiError(400, "badParameter", " ".join(problems))
        return form.cleaned_data


class ValidationParameters(Parameters):
    mode = _one_of("current", "loaded")


class RecordParameters(Parameters):
    """The form in which records are wanted."""

    convert = _one_of(*TARGETS)

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.fields["as"] = _one_of(*SYNTAXES)


class ChangesParameters(RecordParameters):
    since = forms.CharField(required=False)
    cursor = forms.CharField(required=False)
    authorities = _one_of("true", "false")
    page_size = forms.IntegerField(required=False, min_value=1, max_value=MAX_PAGE_SIZE)

    def clean_since(self) -> datetime | None:
        # The + of a time zone that was not percent-encoded arrives as a space.
        text = re.sub(r"(:[0-9.]+) (?=[0-9:]+$)", r"\1+", self.cleaned_data["since"])
        try:
            return parse_moment(text) if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def clean_cursor(self) -> Cursor | None:
        # An empty cursor is a script's slip, and would send it the whole catalogue again.
        if "cursor" not in self.data:
            return None
        if match := re.fullmatch("([0-9a-f]+)-([0-9]{1,18})", self.cleaned_data["cursor"]):
            return Cursor(match[1], int(match[2]))
        raise forms.ValidationError(_("Renvoyez tel quel le curseur de la réponse précédente."))


class SearchParameters(RecordParameters):
    full = _one_of("true", "false")
    q = forms.CharField(required=False)
    authorities = _one_of("true", "false")
    marc = _one_of(*FAMILIES)
    document_type = forms.CharField(required=False, max_length=10)
    record_type = forms.CharField(required=False, max_length=10)
    has_errors = _one_of("true")
    sort = _one_of(*Sort)
    page = forms.IntegerField(required=False, min_value=1, max_value=10**6)
    page_size = forms.IntegerField(required=False, min_value=1, max_value=MAX_PAGE_SIZE)


def search_arguments(given: dict[str, Any]) -> dict[str, Any]:
    return {
        "criteria": Criteria(
            query=given["q"],
            authorities=given["authorities"] == "true",
            family=given["marc"],
            document_type=given["document_type"],
            record_type=given["record_type"],
            has_errors=given["has_errors"] == "true",
        ),
        "sort": Sort(given["sort"] or Sort.BEST),
        "page": given["page"] or 1,
        "page_size": given["page_size"] or PAGE_SIZE,
    }


def submission(request: HttpRequest, *, default_family: str | None = None) -> Submission:
    body = _json_object(request.body)
    if not isinstance(body.get("record"), dict):
        raise _bad_body(_("Il manque la clé « record », qui porte la notice en MARC-in-JSON."))
    if unknown := sorted(body.keys() - {"record", "marc", "retrospective", "follow_links"} - READ_ONLY_KEYS):
        raise _bad_body(_("Clés inconnues : %(keys)s.") % {"keys": ", ".join(unknown)})
    family, retrospective = body.get("marc", default_family), body.get("retrospective")
    if family not in (*FAMILIES, None) or not isinstance(retrospective, bool | None):
        raise _bad_body(_("« marc » vaut intermarc ou marc21 ; « retrospective » vaut true ou false."))
    if not isinstance(follow_links := body.get("follow_links", False), bool):
        raise _bad_body(_("« follow_links » vaut true ou false."))
    try:
        content = json.dumps(body["record"], ensure_ascii=False).encode("utf-8", "backslashreplace")
        reading = read_bytes(content, family=family, encoding="utf-8")
    except UnreadableFile as error:
        raise _bad_body(str(error)) from None
    entries = list(reading)
    if len(entries) != 1 or entries[0].record is None:
        raise _bad_body(_("« record » doit porter une notice, et une seule."))
    return Submission(entries[0].record, retrospective, (*reading.warnings, *entries[0].warnings), follow_links)


def _json_object(content: bytes) -> dict[str, Any]:
    try:
        text = content.decode(json.detect_encoding(content), "surrogatepass")
        if any(islice(_JSON_MARK.finditer(text), _MAX_JSON_MARKS, None)):
            raise too_large()
        body = json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise _bad_body(str(limits.too_deep())) from None
    except ValueError as error:
        raise _bad_body(_("Le corps n’est pas du JSON en UTF-8 (%(cause)s).") % {"cause": error}) from None
    return body if isinstance(body, dict) else {}


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise _bad_body(_("La clé « %(key)s » est répétée dans un même objet.") % {"key": key})
        members[key] = value
    return members


def _bad_body(message: str) -> ApiError:
    return ApiError(400, "badBody", message)
