from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from editor.access import Role, give_role
from editor.accounts import first_account
from editor.accounts.forms import FirstAccountForm, SignInForm


class SignIn(auth_views.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(no_account_yet=first_account.is_awaited(), **kwargs)


class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):
    template_name = "accounts/password.html"
    success_url = "/"
    success_message = _("Votre mot de passe est changé.")


@login_not_required
@sensitive_post_parameters()
def create_first_account(request: HttpRequest, token: str) -> HttpResponse:
    if not first_account.accepts(token):
        return render(request, "accounts/link_used.html", status=404)
    form = FirstAccountForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "accounts/first_account.html", {"form": form})
    with transaction.atomic():
        user = form.save()
        give_role(user, Role.ADMINISTRATOR)
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    messages.success(request, _("Votre compte est créé. Vous administrez ce catalogue."))
    return redirect("/")
