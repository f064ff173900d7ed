"""A search as an address spells it. Lists and downloads read the same parameters, so they hold the same records."""

from django.http import Http404, QueryDict
from django.shortcuts import get_object_or_404

from catalog.models import Record
from catalog.search import Criteria, Sort

# Ticked records travel in the address, which servers and proxies keep short.
MOST_TICKED = 500
SELECTING_PARAMETERS = ("q", "family", "document_type", "record_type", "errors", "authority", "import", "ids")

_DIGITS = 15


def criteria_from(parameters: QueryDict, *, authorities: bool) -> Criteria:
    """A filter with an unknown value finds nothing; it is never dropped."""
    authority_id = id_from(parameters, "authority")
    return Criteria(
        query=parameters.get("q", "").strip(),
        authorities=authorities,
        family=parameters.get("family", ""),
        document_type=parameters.get("document_type", ""),
        record_type=parameters.get("record_type", ""),
        has_errors=is_on(parameters, "errors"),
        linked_to=None if authority_id is None else get_object_or_404(Record, pk=authority_id, is_authority=True),
        import_id=id_from(parameters, "import"),
        ids=_ticked(parameters.get("ids", "")) if "ids" in parameters else None,
    )


def sort_from(parameters: QueryDict) -> Sort:
    return next((each for each in Sort if each == parameters.get("sort")), Sort.BEST)


def is_on(parameters: QueryDict, name: str) -> bool:
    return parameters.get(name, "") not in ("", "0")


def page_number(parameters: QueryDict) -> int:
    return _number(parameters.get("page", "")) or 1


def id_from(parameters: QueryDict, name: str) -> int | None:
    if not (text := parameters.get(name, "")):
        return None
    if (number := _number(text)) is None:
        raise Http404
    return number


def _ticked(text: str) -> tuple[int, ...]:
    numbers = [_number(each) for each in text.split(".") if each]
    if None in numbers or len(numbers) > MOST_TICKED:
        raise Http404
    return tuple(filter(None, numbers))


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) <= _DIGITS else None
