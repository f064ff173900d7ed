"""The records that an edit would put in error, kept for a while so that a link can list them."""

from datetime import timedelta
from typing import Any

from django.urls import reverse
from django.utils import timezone

from catalog.models import Impact

_KEPT_FOR = timedelta(days=7)


def impact_context(record_ids: list[int]) -> dict[str, Any]:
    """The context of `admin/tables/impact.html`."""
    if not record_ids:
        return {"count": 0}
    Impact.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).delete()
    impact = Impact.objects.create(record_ids=record_ids)
    return {"count": len(record_ids), "records_url": reverse("admin:catalog_tablechange_records", args=[impact.pk])}
