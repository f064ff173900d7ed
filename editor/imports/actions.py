"""The buttons of a batch. Every cataloguer sees every batch; only its author and the administrators act on it."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalog.imports import staging
from catalog.models import ImportBatch
from editor.access import Role, has_role, requires, signed_in
from editor.imports.forms import ReadingForm, StartForm


def may_act(user: User, batch: ImportBatch) -> bool:
    return batch.author_id == user.pk or has_role(user, Role.ADMINISTRATOR)


@requires(Role.CATALOGUER)
@require_POST
def read_again(request: HttpRequest, pk: int) -> HttpResponse:
    batch, form = _own_batch(request, pk), ReadingForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    return _back(request, batch, staging.read_again(batch, **form.cleaned_data))


@requires(Role.CATALOGUER)
@require_POST
def start(request: HttpRequest, pk: int) -> HttpResponse:
    batch, form = _own_batch(request, pk), StartForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    return _back(request, batch, staging.start(batch, **form.cleaned_data))


@requires(Role.CATALOGUER)
@require_POST
def stop(request: HttpRequest, pk: int) -> HttpResponse:
    batch = _own_batch(request, pk)
    return _back(request, batch, staging.stop(batch))


@requires(Role.CATALOGUER)
@require_POST
def resume(request: HttpRequest, pk: int) -> HttpResponse:
    batch = _own_batch(request, pk)
    return _back(request, batch, staging.resume(batch))


@requires(Role.CATALOGUER)
@require_POST
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    batch = _own_batch(request, pk)
    return _back(request, batch, staging.undo(batch, signed_in(request)))


@requires(Role.CATALOGUER)
@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    batch = _own_batch(request, pk)
    if not staging.discard(batch):
        return _back(request, batch, False)
    messages.info(request, _("Import abandonné : le catalogue n’a pas été modifié."))
    return redirect("imports")


def _own_batch(request: HttpRequest, pk: int) -> ImportBatch:
    batch = get_object_or_404(ImportBatch, pk=pk)
    if not may_act(signed_in(request), batch):
        raise PermissionDenied
    return batch


def _back(request: HttpRequest, batch: ImportBatch, was_done: bool) -> HttpResponse:
    if not was_done:
        messages.info(request, _("Cet import avait déjà changé d’étape. Voici où il en est."))
    return redirect(batch)
