"""The ways to start a new record: blank, from a template, or as a copy."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from catalog.definitions.registry import current_formats
from catalog.drafts.opening import blank_draft, draft_from
from catalog.drafts.templates import draft_from_template
from catalog.marc.links.parts import links_of
from catalog.marc.links.reciprocals import reciprocal_of
from catalog.marc.scope import Scope
from catalog.marc.unnumbered import unnumbered
from catalog.models import Record, RecordTemplate
from editor.access import Role, has_role, requires, signed_in


@require_GET
@requires(Role.CATALOGUER)
def new_record(request: HttpRequest, format_code: str) -> HttpResponse:
    asked = request.GET
    definitions = current_formats().get(asked.get("format", format_code))
    if definitions is None:
        raise Http404
    return redirect(blank_draft(definitions, asked.get("document_type"), asked.get("record_type"), signed_in(request)))


@require_POST
@requires(Role.CATALOGUER)
def duplicate(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Record, pk=pk)
    definitions = current_formats()[record.format_code]
    marc = unnumbered(record.marc, Scope.of(record.marc.guide, definitions, record.mode))
    left_out = [zone for zone in record.marc.zones if not marc.first(zone.tag)]
    # Saving these would write the copy into the records that the original is linked to.
    answered = [part.zone for part in links_of(marc, definitions) if reciprocal_of(part, definitions)]
    marc = marc._replace(zones=tuple(zone for zone in marc.zones if zone not in answered))
    draft = draft_from(
        marc, signed_in(request), retrospective=record.retrospective, heading_display=record.heading_display
    )
    messages.info(request, _("Ceci est une copie. Elle recevra son propre numéro à l’enregistrement."))
    for zones, message in (
        (left_out, _("Les numéros propres à l’original ne sont pas repris : %(tags)s.")),
        (answered, _("Les liens de l’original qui ont un lien inverse ne sont pas repris : %(tags)s.")),
    ):
        if zones:
            messages.info(request, message % {"tags": ", ".join(dict.fromkeys(zone.tag for zone in zones))})
    return redirect(draft)


@require_GET
@requires(Role.CATALOGUER)
def from_template(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect(draft_from_template(get_object_or_404(RecordTemplate, pk=pk), signed_in(request)))


@require_POST
@requires(Role.CATALOGUER)
def delete_template(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    templates = RecordTemplate.objects.all()
    template = get_object_or_404(
        templates if has_role(user, Role.ADMINISTRATOR) else templates.filter(author=user), pk=pk
    )
    template.delete()
    messages.info(request, _("Le modèle « %(name)s » est supprimé.") % {"name": template.name})
    return redirect("home")
