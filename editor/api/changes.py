"""`GET /api/changes/`: the feed that keeps a copy of the catalogue in step."""

from typing import Any

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _

from catalog.models import Record, RecordChange
from catalog.records import changes
from editor.api import responses
from editor.api.protocol import ApiError
from editor.api.requests import ChangesParameters

PAGE_SIZE = 100


def list_changes(request: HttpRequest, user: User) -> HttpResponse:
    given = ChangesParameters.of(request)
    authorities = given["authorities"] == "true" if given["authorities"] else None
    start = given["cursor"] or changes.cursor_at(given["since"])
    try:
        page = changes.changes_after(start, given["page_size"] or PAGE_SIZE, authorities=authorities)
    except changes.StaleCursor:
        message = _(
            "Ce curseur vient d’un autre catalogue, ou d’avant la restauration d’une sauvegarde. "
            "Refaites la copie entière, sans « cursor » ni « since »."
        )
        raise ApiError(410, "staleCursor", message) from None
    live = [record for _change, record in page.changes if record and not record.deleted_at]
    shown = {each["id"]: each for each in responses.written(live, given["as"], given["convert"])}
    cursor = f"{page.cursor.epoch}-{page.cursor.position}"
    following = request.GET.copy()
    following.pop("since", None)
    following["cursor"] = cursor
    return JsonResponse(
        {
            "results": [_entry(change, record, shown.get(change.record_id)) for change, record in page.changes],
            "has_next": page.has_next,
            "cursor": cursor,
            "next": f"{request.path}?{following.urlencode()}",
        }
    )


def _entry(change: RecordChange, record: Record | None, shown: dict[str, Any] | None) -> dict[str, Any]:
    if shown:
        return {"change": "created" if shown["version"] == 1 else "changed"} | shown
    return {
        "change": "deleted",
        "id": change.record_id,
        "identifier": record.marc.identifier if record else change.identifier or None,
        "marc": change.format_code.removesuffix("-authority"),
        "authority": change.is_authority,
        "updated_at": record.updated_at if record else change.changed_at,
    }
