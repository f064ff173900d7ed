"""Who may do what. Each role includes the ones before it."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from django.contrib.auth.models import AnonymousUser, Group, User
from django.core.exceptions import PermissionDenied
from django.db import models, transaction
from django.http import HttpRequest, HttpResponseBase
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext_lazy as _

CATALOGUERS_GROUP = "cataloguers"

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


class Role(models.IntegerChoices):
    READER = 1, _("Lecteur")
    CATALOGUER = 2, _("Catalogueur")
    ADMINISTRATOR = 3, _("Administrateur")


def role_of(user: User) -> Role:
    # An administrator is Django's superuser, so that `createsuperuser` makes one.
    if user.is_superuser:
        return Role.ADMINISTRATOR
    return Role.CATALOGUER if any(group.name == CATALOGUERS_GROUP for group in user.groups.all()) else Role.READER


def has_role(user: User | AnonymousUser, role: Role) -> bool:
    if not (user.is_authenticated and user.is_active):
        return False
    if role == Role.ADMINISTRATOR:
        return user.is_superuser
    return role == Role.READER or role_of(user) >= role


@transaction.atomic
def give_role(user: User, role: Role) -> None:
    user.is_staff = user.is_superuser = role == Role.ADMINISTRATOR
    user.save(update_fields=["is_staff", "is_superuser"])
    user.groups.set([Group.objects.get_or_create(name=CATALOGUERS_GROUP)[0]] if role == Role.CATALOGUER else [])


def requires(role: Role) -> Callable[[View], View]:
    """Every view says which role it is for; a test walks the URLs to see that none forgets."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not has_role(request.user, role):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        guarded.required_role = role  # type: ignore[attr-defined]
        return cast(View, guarded)

    return decorate


def signed_in(request: HttpRequest) -> User:
    """The user, in a view that `requires` a role."""
    return cast(User, request.user)


def template_variables(request: HttpRequest) -> dict[str, object]:
    user = getattr(request, "user", AnonymousUser())
    return {
        "can_catalogue": SimpleLazyObject(lambda: has_role(user, Role.CATALOGUER)),
        "can_administer": SimpleLazyObject(lambda: has_role(user, Role.ADMINISTRATOR)),
    }
