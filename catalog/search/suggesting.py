"""The type-ahead over authorities."""

from catalog.marc.folding import plain
from catalog.models import Record
from catalog.search import fulltext
from catalog.search.finding import Criteria, fact_conditions
from catalog.search.queries import QUERY_LENGTH, parse

_LAST_CHARACTER = "\U0010ffff"
# How far down the alphabet to look for headings of the wanted type.
_HEADINGS_READ = 300


def suggest_authorities(query: str, *, family: str, record_type: str = "", limit: int = 10) -> list[Record]:
    """Headings that start with the text, in order; then those whose heading, variants or number have its words."""
    conditions = parse(query, authorities=True, as_typed=True)
    if not conditions:
        return []
    criteria = Criteria(authorities=True, family=family, record_type=record_type)
    start = plain(query[:QUERY_LENGTH])
    authorities = Record.objects.live().filter(is_authority=True)
    neighbours = authorities.filter(sort_title__gte=start, sort_title__lt=start + _LAST_CHARACTER)
    rows = neighbours.order_by("sort_title", "pk").values_list("pk", "format_code", "record_type")[:_HEADINGS_READ]
    starting = [pk for pk, code, kind in rows if code == f"{family}-authority" and record_type in ("", kind)][:limit]
    others = fulltext.newest_matching(conditions + fact_conditions(criteria), limit, authorities=True)
    found = Record.objects.filter(pk__in=[*starting, *others])
    return sorted(found, key=lambda record: (record.pk not in starting, record.sort_title, record.pk))[:limit]
