from typing import Any

from django.contrib.auth.forms import AuthenticationForm, UserCreationForm
from django.utils.translation import gettext_lazy as _


class SignInForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": _("Le nom d’utilisateur ou le mot de passe est incorrect. Attention aux majuscules.")
    }


class FirstAccountForm(UserCreationForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].help_text = _("Sans espace : lettres, chiffres et @ . + - _")
        self.fields["password1"].help_text = _("Au moins 8 caractères ; ni trop courant, ni fait de chiffres seuls.")
        self.fields["password2"].help_text = ""
