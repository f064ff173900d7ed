from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from catalog.definitions.version import tables_version
from editor.running.outages import disk_is_full


@login_not_required
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    """Tell a monitor or a load balancer whether the disk has room and the database answers."""
    if disk_is_full():
        return HttpResponse("disk full\n", content_type="text/plain", status=503)
    try:
        tables_version()
    except Error:
        return HttpResponse("database unavailable\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")
