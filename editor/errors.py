"""The answers that say why a request was refused or has failed: a page, or JSON under /api/."""

import logging
import sys
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views import defaults

from editor.api.protocol import ApiError, is_for_api
from editor.running import outages

logger = logging.getLogger(__name__)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return render(request, "errors/csrf.html", status=403)


def locked_out(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
    minutes = settings.AXES_COOLOFF_TIME // timedelta(minutes=1)
    return render(request, "errors/locked_out.html", {"minutes": minutes}, status=429)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    # Django takes a session that cannot be saved for one that was closed meanwhile.
    if outages.comes_from_full_disk(exception):
        return server_error(request)
    if isinstance(exception, DisallowedHost):
        logger.warning("If that host is the site's public name, set BORDEREAU_URL (now %r).", settings.PUBLIC_URL)
    if is_for_api(request):
        return ApiError(400, "badRequest", _("Requête refusée")).response
    return defaults.bad_request(request, exception)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if is_for_api(request):
        return ApiError(404, "notFound", _("Cette adresse n’existe pas dans l’API.")).response
    return defaults.page_not_found(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    """Answer for the exception that is being handled, without the database."""
    error = sys.exception()
    if outages.comes_from_full_disk(error):
        status, code = 507, "diskFull"
        cause = _("Le disque du serveur est plein : rien ne peut être enregistré tant qu’il le reste.")
    elif outages.is_database_failure(error):
        status, code = 503 if is_for_api(request) else 500, "databaseUnavailable"
        cause = _("La base de données ne répond pas, ou a refusé l’opération.")
    else:
        status, code, cause = 500, "serverError", ""
    if is_for_api(request):
        return ApiError(status, code, cause or _("Erreur du serveur")).response
    return HttpResponse(render_to_string("500.html", {"cause": cause}), status=status)
