"""Records and findings as the API shows them. static/openapi.yaml describes the same shapes."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.exchange import marcjson
from catalog.exchange.errors import BadRecord
from catalog.exports.rendering import Rendering, render_records
from catalog.marc.findings import Finding
from catalog.marc.record import MARC21
from catalog.marc.tables.definitions import Definitions
from catalog.models import Record
from catalog.wording.findings import describe

# A script may send back all that it was given.
READ_ONLY_KEYS = frozenset(
    {"id", "url", "version", "identifier", "title", "authority", "document_type", "record_type", "error_count"}
    | {"updated_at", "findings", "warnings", "change"}
)


def summary(record: Record) -> dict[str, Any]:
    return {
        "id": record.pk,
        "url": address(record),
        "version": record.version,
        "identifier": record.marc.identifier,
        "title": record.title,
        "marc": record.family,
        "authority": record.is_authority,
        "document_type": record.document_type or None,
        "record_type": record.record_type or None,
        "retrospective": record.retrospective,
        "error_count": record.error_count,
        "updated_at": record.updated_at,
    }


def whole(record: Record) -> dict[str, Any]:
    return summary(record) | {"record": json.loads(marcjson.encode(record.marc))}


def written(records: Sequence[Record], syntax: str, target: str) -> list[dict[str, Any]]:
    """Return whole records, as stored or in this syntax and format. One that cannot be given says why."""
    if not (syntax or target):
        return [_as_stored(record) for record in records]
    renderings = render_records(records, syntax or "json", target)
    return [
        summary(each) | _rendered(text, syntax, target, each) for each, text in zip(records, renderings, strict=True)
    ]


def _as_stored(record: Record) -> dict[str, Any]:
    try:
        return whole(record)
    except BadRecord as problem:
        return summary(record) | {"record": None, "problem": str(problem)}


def _rendered(rendering: Rendering, syntax: str, target: str, record: Record) -> dict[str, Any]:
    if rendering.content is None:
        return {"record": None, "problem": rendering.problem}
    text = rendering.content.decode()
    shown = {"record": json.loads(text)[0] if syntax in ("", "json") else text}
    if syntax == "marcxml" and (target or record.family) != MARC21:
        shown["warnings"] = [_("MARCXML est la syntaxe de MARC 21 : ajoutez convert=marc21, ou prenez as=marcxchange.")]
    if target:
        shown["converted_to"] = target  # a PUT refuses this key, so a converted record cannot overwrite its source
    if target or rendering.omissions:
        shown["omissions"] = [
            {name: getattr(each, name) or None for name in ("tag", "occurrence", "subfield", "value", "reason")}
            for each in rendering.omissions
        ]
    return shown


def address(record: Record) -> str:
    return reverse("api-record", args=[record.pk])


def etag(record: Record) -> str:
    return f'"{record.version}"'


def worded(findings: Iterable[Finding], definitions: Definitions) -> list[dict[str, Any]]:
    keys = ("severity", "code", "tag", "occurrence", "indicator", "subfield", "position")
    return [{key: getattr(each, key) for key in keys} | {"message": describe(each, definitions)} for each in findings]
