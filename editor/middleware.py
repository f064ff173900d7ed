from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import translation
from django.utils.cache import patch_cache_control
from django.utils.deprecation import MiddlewareMixin

from editor.access import Role, has_role

Handler = Callable[[HttpRequest], HttpResponseBase]


def chosen_language(get_response: Handler) -> Handler:
    """French, whatever the browser prefers, until the user picks another language in the menu."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
        # Left active afterwards: a streamed response is written once this has returned.
        translation.activate(chosen if chosen in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE)
        return get_response(request)

    return middleware


def private_pages(get_response: Handler) -> Handler:
    """No proxy keeps a page, and the browser asks again before it shows one."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        if "Cache-Control" not in response:
            patch_cache_control(response, private=True, no_cache=True)
        return response

    return middleware


class SignInRequired(MiddlewareMixin):
    """Every view needs an account unless it is marked `login_not_required`, and the admin site an administrator."""

    def process_view(self, request: HttpRequest, view: Any, *arguments: Any) -> HttpResponse | None:
        if not getattr(view, "login_required", True):
            return None
        if not request.user.is_authenticated:
            # A script would follow a redirect and take the sign-in page for its answer.
            is_script = "HX-Request" in request.headers or request.headers.get("Sec-Fetch-Dest") == "empty"
            return HttpResponse(status=401) if is_script else redirect_to_login(request.get_full_path())
        in_admin_site = request.resolver_match is not None and "admin" in request.resolver_match.app_names
        if in_admin_site and not has_role(request.user, Role.ADMINISTRATOR):
            raise PermissionDenied
        return None
