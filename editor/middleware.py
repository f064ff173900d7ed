from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import translation
from django.utils.cache import patch_cache_control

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


class SignInRequired(LoginRequiredMiddleware):
    def process_view(self, request: HttpRequest, view_func: Any, view_args: Any, view_kwargs: Any) -> Any:
        if refusal := super().process_view(request, view_func, view_args, view_kwargs):
            return refusal
        in_admin_site = request.resolver_match is not None and "admin" in request.resolver_match.app_names
        if in_admin_site and not has_role(request.user, Role.ADMINISTRATOR):
            raise PermissionDenied
        return None

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        # A script would follow a redirect and take the sign-in page for its answer.
        if "HX-Request" in request.headers or request.headers.get("Sec-Fetch-Dest") == "empty":
            return HttpResponse(status=401)
        return redirect_to_login(request.get_full_path())
