"""The records that an edit would affect, sought a few seconds at a time and kept so that a link can list them."""

import time
from typing import Any

from django.db.models import Max
from django.http import HttpRequest
from django.urls import reverse

from catalog.admin import kept_impacts
from catalog.admin.posted import number_in
from catalog.models import Record
from catalog.table_edits.editing import TableEdit
from catalog.table_edits.impact import counts_by_effect

IDS_AT_ONCE = 500
SECONDS_PER_REQUEST = 1.5


def impact_context(request: HttpRequest, edit: TableEdit) -> dict[str, Any]:
    """Return the context of `admin/tables/impact.html`, which asks for `next_url` until every record has been seen.

    So a large catalogue holds no request for long, and the search ends when the administrator leaves.
    """
    if edit.refusals:
        return {"refusals": edit.refusals}
    comparison = edit.comparison()
    start, impact_id = number_in(request.GET, "from"), number_in(request.GET, "impact")
    found = [each for each in kept_impacts.load(impact_id) if each.record_id < start] if impact_id else []
    last = Record.objects.aggregate(last=Max("pk"))["last"] or 0
    deadline = time.monotonic() + SECONDS_PER_REQUEST
    while start <= last:
        found += comparison.consequences(range(start, start + IDS_AT_ONCE))
        start += IDS_AT_ONCE
        if time.monotonic() >= deadline:
            break
    context: dict[str, Any] = {"effects": []}
    if found:
        impact_id = kept_impacts.save(found, impact_id)
        url = reverse("admin:catalog_tablechange_records", args=[impact_id])
        context["effects"] = [
            {"name": effect, "count": count, "sentence": effect.counted(count), "url": f"{url}?effect={effect}"}
            for effect, count in counts_by_effect(found).items()
        ]
    if start <= last:
        context |= {
            "percent": 100 * start // (last + 1),
            "next_url": f"{request.path}?from={start}&impact={impact_id}",
        }
    return context
