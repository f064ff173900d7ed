"""The consequences of an edit, kept for a week in an `Impact`."""

from collections.abc import Iterable
from datetime import timedelta

from django.shortcuts import get_object_or_404
from django.utils import timezone

from catalog.models import Impact
from catalog.table_edits.impact import Consequence, Effect

_KEPT_FOR = timedelta(days=7)


def save(consequences: Iterable[Consequence], impact_id: int = 0) -> int:
    # Thousands of records share a sentence, so each is stored once and named by its rank.
    ranks: dict[str, int] = {}
    rows = [
        [record_id, effect, *(ranks.setdefault(sentence, len(ranks)) for sentence in details)]
        for record_id, effect, details in consequences
    ]
    Impact.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).delete()
    impact = Impact(pk=impact_id or None, consequences={"sentences": list(ranks), "rows": rows})
    impact.save()
    return impact.pk


def load(impact_id: int) -> list[Consequence]:
    kept = get_object_or_404(Impact, pk=impact_id).consequences
    return [
        Consequence(record_id, Effect(effect), [kept["sentences"][rank] for rank in ranks])
        for record_id, effect, *ranks in kept["rows"]
    ]
