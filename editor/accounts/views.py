from typing import Any, cast

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from editor.access import Role, give_role, requires
from editor.accounts import first_account
from editor.accounts.forms import NewAccountForm, PasswordForm, SignInForm, TokenForm
from editor.accounts.models import ApiToken


class SignIn(auth_views.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(no_account_yet=first_account.is_awaited(), **kwargs)


class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):
    template_name = "accounts/password.html"
    form_class = PasswordForm
    success_url = "/"
    success_message = _("Votre mot de passe est changé.")


@login_not_required
@sensitive_post_parameters()
def create_first_account(request: HttpRequest, token: str) -> HttpResponse:
    if not first_account.accepts(token):
        return render(request, "accounts/link_used.html", status=404)
    form = NewAccountForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "accounts/first_account.html", {"form": form})
    with transaction.atomic():
        user = form.save()
        give_role(user, Role.ADMINISTRATOR)
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    messages.success(request, _("Votre compte est créé. Vous administrez ce catalogue."))
    return redirect("/")


@requires(Role.READER)
@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user, secret = cast(User, request.user), None
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        secret, form = ApiToken.issue(user, form.cleaned_data["name"]), TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.api_tokens.order_by("-pk")}
    return render(request, "accounts/tokens.html", context)


@requires(Role.READER)
@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(ApiToken, pk=pk, user=request.user)
    token.delete()
    messages.success(request, _("Le jeton « %(name)s » est révoqué.") % {"name": token.name})
    return redirect("tokens")
