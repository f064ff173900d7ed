"""What every endpoint shares: the token, the role of each method, and errors as JSON."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt

from editor.access import Role, has_role
from editor.accounts.models import ApiToken

Handler = Callable[..., HttpResponse]


class ApiError(Exception):
    def __init__(self, status: int, code: str, message: str, *, headers: Any = None, **more: Any) -> None:
        self.response = JsonResponse({"error": code, "message": message, **more}, status=status, headers=headers)


def is_for_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def too_large() -> ApiError:
    return ApiError(413, "tooLarge", _("Le corps de la requête est trop grand."))


def endpoint(**methods: tuple[Role, Handler]) -> Handler:
    """A view from `GET=(role, handler)`, … Cookies count for nothing here, which is why there is no CSRF check."""

    @csrf_exempt
    @login_not_required
    def view(request: HttpRequest, **arguments: Any) -> HttpResponse:
        try:
            user = _bearer(request)
            if request.method not in methods:
                allowed = {"Allow": ", ".join(methods)}
                raise ApiError(405, "methodNotAllowed", _("Cette méthode n’est pas prévue ici."), headers=allowed)
            role, handler = methods[str(request.method)]
            if not has_role(user, role):
                raise ApiError(403, "forbidden", _("Le rôle de votre compte ne permet pas cette action."))
            return handler(request, user, **arguments)
        except RequestDataTooBig:
            return too_large().response
        except ApiError as error:
            return error.response

    view.roles_by_method = {method: role for method, (role, _handler) in methods.items()}  # type: ignore[attr-defined]
    return view


def _bearer(request: HttpRequest) -> User:
    scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer" and (user := ApiToken.bearer_of(secret.strip())):
        return user
    message = _("Il faut un jeton valable dans l’en-tête « Authorization: Bearer … ».")
    raise ApiError(401, "unauthorized", message, headers={"WWW-Authenticate": "Bearer"})
