"""The limit on the size of an upload: the browser checks it when a file is chosen, and the site when it comes."""

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from editor.api.protocol import is_for_api, too_large
from editor.middleware import Handler

# What a form adds to the file that it carries.
_FORM_OVERHEAD = 2**16


def size_limit(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and int(length) > settings.MAX_UPLOAD_SIZE + _FORM_OVERHEAD:
            if is_for_api(request):
                return too_large().response
            return render(request, "errors/too_large.html", status=413)
        return get_response(request)

    return middleware


def template_variables(request: HttpRequest) -> dict[str, object]:
    message = _("Un envoi ne peut dépasser %(limit)d Mo. Découpez le fichier, ou importez-le en ligne de commande.")
    return {
        "upload_limit": settings.MAX_UPLOAD_SIZE,
        "upload_refusal": message % {"limit": settings.MAX_UPLOAD_SIZE // 2**20},
    }
