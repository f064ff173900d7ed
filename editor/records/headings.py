"""Bringing copied headings and titles into line with their target, on request."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from catalog.links.copying import records_out_of_step
from catalog.models import Record
from catalog.records import propagation
from editor.access import Role, requires, signed_in


@requires(Role.CATALOGUER)
@require_POST
def refresh_heading(request: HttpRequest, pk: int, authority_pk: int) -> HttpResponse:
    record = get_object_or_404(Record.objects.live(), pk=pk)
    target = get_object_or_404(Record.objects.live(), pk=authority_pk)
    if propagation.refresh_record(record, target, signed_in(request)):
        messages.success(
            request, _("La vedette est actualisée.") if target.is_authority else _("Le lien est actualisé.")
        )
    else:
        messages.info(
            request, _("La vedette était déjà à jour.") if target.is_authority else _("Le lien était déjà à jour.")
        )
    return redirect(record)


@requires(Role.CATALOGUER)
@require_http_methods(["GET", "HEAD", "POST"])
def refresh_linked(request: HttpRequest, pk: int) -> HttpResponse:
    """Says how many records will change; a post changes them."""
    authority = get_object_or_404(Record.objects.live(), pk=pk)
    if request.method != "POST":
        return render(request, "records/refresh.html", {"record": authority, "count": records_out_of_step(authority)})
    propagation.refresh_all(authority, signed_in(request))
    if not authority.propagations.exists():
        messages.success(request, _("Les notices liées sont à jour."))
    return redirect(authority)
