"""Accounts in the admin site, with a role in place of Django's groups and permissions."""

from typing import Any

from axes.utils import reset
from django.contrib import admin, messages
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group, User
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_tasks_db.admin import DBTaskResultAdmin  # noqa: F401  (registers itself)
from django_tasks_db.models import DBTaskResult

from editor.access import give_role, role_of
from editor.accounts.forms import AccountForm, ColleaguePasswordForm, NewColleagueForm

admin.site.unregister([User, Group, DBTaskResult])


@admin.register(User)
class AccountAdmin(UserAdmin):
    form = AccountForm
    add_form = NewColleagueForm
    add_form_template = None
    change_password_form = ColleaguePasswordForm
    change_user_password_template = "admin/auth/user/password.html"
    list_display = ["username", "first_name", "last_name", "role", "is_active", "last_login"]
    list_filter = ["is_active"]
    show_facets = admin.ShowFacets.NEVER
    filter_horizontal = []
    actions = ["unlock"]
    add_fieldsets = [(None, {"fields": ["username", "first_name", "last_name", "role", "password1", "password2"]})]
    fieldsets = [(None, {"fields": ["username", "first_name", "last_name", "role", "is_active", "password"]})]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).prefetch_related("groups")

    def get_form(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:  # type: ignore[override]
        form: Any = super().get_form(request, obj, **kwargs)  # a class made for this request
        form.editor = request.user
        return form

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        give_role(form.instance, form.cleaned_data["role"])

    def response_add(self, request: HttpRequest, obj: User, post_url_continue: str | None = None) -> Any:
        # Django's page for accounts goes on to a second step, which this one does not need.
        return admin.ModelAdmin.response_add(self, request, obj, post_url_continue)

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """An account is closed instead: deleting it would take its drafts, and its name out of the history."""
        return False

    @admin.display(description=_("Rôle"))
    def role(self, user: User) -> str:
        return str(role_of(user).label)

    @admin.action(description=_("Débloquer la connexion après trop d’essais"))
    def unlock(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            reset(username=user.get_username())
        messages.success(request, _("Ces comptes peuvent de nouveau se connecter."))
