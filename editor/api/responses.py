"""Records and findings as the API shows them. static/openapi.yaml describes the same shapes."""

import json
from collections.abc import Iterable
from typing import Any

from django.urls import reverse

from catalog.exchange import marcjson
from catalog.marc.findings import Finding
from catalog.marc.tables.definitions import Definitions
from catalog.models import Record
from catalog.wording.findings import describe

# A script may send back all that it was given.
READ_ONLY_KEYS = frozenset(
    {"id", "url", "version", "identifier", "title", "authority", "document_type", "record_type", "error_count"}
    | {"updated_at", "findings", "warnings"}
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


def address(record: Record) -> str:
    return reverse("api-record", args=[record.pk])


def etag(record: Record) -> str:
    return f'"{record.version}"'


def worded(findings: Iterable[Finding], definitions: Definitions) -> list[dict[str, Any]]:
    keys = ("severity", "code", "tag", "occurrence", "indicator", "subfield", "position")
    return [{key: getattr(each, key) for key in keys} | {"message": describe(each, definitions)} for each in findings]
