"""The records that an edit would put in error, sought a few seconds at a time and kept so that a link can list them."""

import time
from datetime import timedelta
from typing import Any

from django.db.models import Max
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone

from catalog.admin.posted import number_in
from catalog.definitions.impact import Comparison
from catalog.models import Impact, Record

IDS_AT_ONCE = 500
SECONDS_PER_REQUEST = 1.5
_KEPT_FOR = timedelta(days=7)


def impact_context(request: HttpRequest, comparison: Comparison) -> dict[str, Any]:
    """The context of `admin/tables/impact.html`, which asks for `next_url` until every record has been seen.

    So a large catalogue holds no request for long, and the search ends when the administrator leaves.
    """
    start, impact_id = number_in(request.GET, "from"), number_in(request.GET, "impact")
    impact = get_object_or_404(Impact, pk=impact_id) if impact_id else Impact(record_ids=[])
    impact.record_ids = [pk for pk in impact.record_ids if pk < start]
    last = Record.objects.aggregate(last=Max("pk"))["last"] or 0
    deadline = time.monotonic() + SECONDS_PER_REQUEST
    while start <= last:
        impact.record_ids += comparison.newly_in_error(range(start, start + IDS_AT_ONCE))
        start += IDS_AT_ONCE
        if time.monotonic() >= deadline:
            break
    context: dict[str, Any] = {"count": len(impact.record_ids)}
    if impact.record_ids:
        Impact.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).delete()
        impact.save()
        context["records_url"] = reverse("admin:catalog_tablechange_records", args=[impact.pk])
    if start <= last:
        context |= {
            "percent": 100 * start // (last + 1),
            "next_url": f"{request.path}?from={start}&impact={impact.pk or 0}",
        }
    return context
