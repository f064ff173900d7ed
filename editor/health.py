from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from catalog.definitions.version import tables_version


@login_not_required
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    """For a monitor or a load balancer: whether the database answers."""
    try:
        tables_version()
    except Error:
        return HttpResponse("database unavailable\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")
