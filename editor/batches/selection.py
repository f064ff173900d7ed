"""The records that a new batch is about, as its address names them: those of a list, or those that have a finding."""

from collections.abc import Sequence
from typing import NamedTuple

from django.http import Http404, HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.batches.operations import BadOperation, Correct
from catalog.batches.searches import search_fault, search_in_words
from catalog.definitions.registry import current_formats
from catalog.marc.record import FAMILY_LABELS
from catalog.models import FindingGroup, Record
from catalog.models.keys import key
from catalog.quality.surveys import latest_survey
from catalog.search import matching_records
from catalog.search.remarks import remarks_on
from editor.lists.criteria import criteria_from, is_on


class Selection(NamedTuple):
    ids: list[int]  # in order
    words: str
    url: str  # the page that lists them
    families: dict[str, str]  # the formats to choose from, if the records are of several
    correction: Correct | None = None
    fault: str = ""  # why no batch can be made of them
    remarks: Sequence[str] = ()  # why they may not be all that were meant


def selection_of(request: HttpRequest) -> Selection:
    return _with_finding(request) if "code" in request.GET else _listed(request)


def _listed(request: HttpRequest) -> Selection:
    criteria = criteria_from(request.GET, authorities=is_on(request.GET, "authorities"))
    rows = sorted(matching_records(criteria).order_by().values_list("pk", "format_code"))
    url = f"{reverse('authorities' if criteria.authorities else 'records')}?{request.GET.urlencode()}"
    formats, words = current_formats(), search_in_words(criteria)
    families = {
        formats[code].family: FAMILY_LABELS[formats[code].family] for code in sorted({code for _pk, code in rows})
    }
    # One tag means two things in the two formats, so a batch takes only one of them.
    if len(families) > 1 and (chosen := request.POST.get("family", "")) in families:
        rows = [(pk, code) for pk, code in rows if formats[code].family == chosen]
        words += f" ({families[chosen]})"
    ids, fault = [pk for pk, _code in rows], search_fault(criteria)
    remarks = [] if fault else remarks_on(criteria)
    return Selection(ids, words, url, families if len(families) > 1 else {}, fault=fault, remarks=remarks)


def _with_finding(request: HttpRequest) -> Selection:
    format_code, severity, code, tag = (key(request.GET.get(name)) for name in ("format", "severity", "code", "tag"))
    definitions, survey = current_formats().get(format_code), latest_survey()
    if definitions is None or survey is None:
        raise Http404
    try:
        correction = Correct(code, tag, severity)
    except BadOperation:
        raise Http404 from None
    group = FindingGroup.objects.filter(
        survey=survey, format_code=format_code, severity=severity, code=code, tag=tag or None
    ).first()
    unsurveyed = Record.objects.live().filter(format_code=format_code, updated_at__gte=survey.started_at)
    ids = {*(group.record_ids if group else ()), *unsurveyed.values_list("pk", flat=True)}
    words = _("Notices %(format)s qui ont ce signalement") % {"format": definitions.label}
    return Selection(sorted(ids), words, f"{reverse('quality-records')}?{request.GET.urlencode()}", {}, correction)
