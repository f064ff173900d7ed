"""The actions that start a related record, answer a link, or close a former title."""

import re
from typing import NamedTuple

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalog.definitions.registry import current_formats
from catalog.drafts import related
from catalog.drafts.editing import Refused
from catalog.links.targets import Targets
from catalog.marc.links import serials
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.link_rows import LinkKind, LinkRow
from catalog.marc.tables.rows import ZoneTable
from catalog.models import Record
from catalog.records.reciprocals import answer_link, answered_notices
from catalog.records.saving import SaveRefused, save_record
from editor.access import Role, requires, signed_in
from editor.records.forms import posted_version


class Closable(NamedTuple):
    """A former title that a link says has ended, while its own record does not."""

    record: Record
    row: LinkRow
    table: ZoneTable  # of the link


class ClosingForm(forms.Form):
    year = forms.RegexField(r"^[0-9]{2}[0-9.]{2}$")
    last_issue = forms.CharField(required=False, max_length=200)


def closable_titles(targets: Targets, definitions: Definitions) -> list[Closable]:
    found = {
        former.pk: Closable(former, row, part.table)
        for part in targets.parts
        if (row := serials.closing_row(part)) and (former := targets.of(part))
        if serials.may_be_appearing(former.marc, definitions)
    }
    return list(found.values())


def _first_year(record: Record, definitions: Definitions) -> str:
    return re.sub("[^0-9]", "0", serials.dates_of(record.marc, definitions).first)


def _live(pk: int) -> Record:
    return get_object_or_404(Record.objects.live(), pk=pk)


@requires(Role.CATALOGUER)
@require_POST
def start_related(request: HttpRequest, pk: int, kind: LinkKind) -> HttpResponse:
    record, user = _live(pk), signed_in(request)
    definitions = current_formats()[record.format_code]
    table = related.zone_naming(record, kind, definitions)
    try:
        with transaction.atomic():
            if kind == LinkKind.PART and related.can_host(record, definitions):
                draft = related.analytic_draft(record, user)
                message = _("Analytique de « %(title)s ». Son 001 sera complété à l’enregistrement.")
            elif table and kind == LinkKind.EARLIER:
                draft = related.successor_draft(record, table, user)
                message = _("Suite de « %(title)s ». Saisissez le nouveau titre, ses dates et son ISSN.")
                message += " " + _("Le reste vient de l’ancien titre : relisez la description et les notes.")
            elif table:
                draft = related.volume_draft(record, table, user)
                message = _("Nouveau volume de « %(title)s ».")
            else:
                raise Http404
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(record)
    messages.info(request, message % {"title": record})
    if kind == LinkKind.EARLIER and (tags := related.tags_left_behind(record, draft)):
        messages.info(
            request, _("Zones de l’ancien titre qui ne sont pas reprises : %(tags)s.") % {"tags": ", ".join(tags)}
        )
    return redirect(draft)


@requires(Role.CATALOGUER)
@require_POST
def reciprocate(request: HttpRequest, pk: int, target_pk: int) -> HttpResponse:
    record = _live(pk)
    for notice in (answered := answered_notices(answer_link(record, _live(target_pk).number, signed_in(request)))):
        messages.success(request, notice)
    if not answered:
        messages.info(request, _("Il n’y avait pas de lien inverse à ajouter."))
    return redirect(record)


@requires(Role.CATALOGUER)
@require_POST
def close_title(request: HttpRequest, pk: int, target_pk: int) -> HttpResponse:
    record, form = _live(pk), ClosingForm(request.POST)
    definitions = current_formats()[record.format_code]
    titles = closable_titles(Targets([record.marc], definitions), definitions)
    closable = next((each for each in titles if each.record.pk == target_pk), None)
    if closable is None or closable.record.version != posted_version(request):
        messages.warning(request, _("L’ancien titre a été modifié entre-temps : il reste tel quel."))
    elif not form.is_valid():
        messages.error(request, _("L’ancien titre n’est pas clos : donnez sa dernière année, en quatre chiffres."))
    elif (year := form.cleaned_data["year"]).replace(".", "9") < _first_year(closable.record, definitions):
        message = _("L’ancien titre n’est pas clos : il a commencé après %(year)s.")
        messages.error(request, message % {"year": year})
    else:
        former, typed = closable.record, form.cleaned_data
        scope = Scope.of(former.marc.guide, definitions, former.mode)
        marc = serials.closed(
            former.marc, closable.row, typed["year"], typed["last_issue"], scope, timezone.localdate()
        )
        try:
            save_record(marc, author=signed_in(request), stored=former)
            messages.success(
                request, _("« %(title)s » est clos en %(year)s.") % {"title": former, "year": typed["year"]}
            )
            if dates := serials.open_dates(marc, closable.table):
                message = _("Ces dates restent ouvertes dans sa notice : %(dates)s. Complétez-les s’il y a lieu.")
                messages.warning(request, message % {"dates": " ; ".join(dates)})
        except SaveRefused as refusal:
            messages.error(request, str(refusal))
    return redirect(record)
