from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from editor.access import Role, role_of
from editor.accounts.models import ApiToken

PASSWORD_HELP = _("Au moins 8 caractères ; ni trop courant, ni fait de chiffres seuls.")
ROLE_CHOICES = [
    (Role.READER.value, _("Lecteur : cherche, lit et télécharge les notices")),
    (Role.CATALOGUER.value, _("Catalogueur : crée, modifie, importe et supprime aussi des notices")),
    (Role.ADMINISTRATOR.value, _("Administrateur : gère aussi les tables du format et les comptes")),
]


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = auth_forms.AuthenticationForm.error_messages | {
        "invalid_login": _("Le nom d’utilisateur ou le mot de passe est incorrect. Attention aux majuscules.")
    }


class PasswordForm(auth_forms.PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_HELP
        self.fields["new_password2"].help_text = ""


class ColleaguePasswordForm(auth_forms.AdminPasswordChangeForm):
    """Django also offers to disable the password, which is the only way to sign in here."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.pop("usable_password", None)
        self.fields["password1"].help_text = PASSWORD_HELP
        self.fields["password2"].help_text = ""
        for field in self.fields.values():
            field.required = True


class NewAccountForm(auth_forms.UserCreationForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].help_text = _("Sans espace : lettres, chiffres et @ . + - _")
        self.fields["password1"].help_text = PASSWORD_HELP
        self.fields["password2"].help_text = ""


def _role_field() -> forms.Field:
    return forms.TypedChoiceField(
        label=_("Rôle"),
        choices=ROLE_CHOICES,
        coerce=lambda value: Role(int(value)),
        initial=Role.CATALOGUER.value,
        widget=forms.RadioSelect,
    )


class NewColleagueForm(NewAccountForm):
    role = _role_field()


class AccountForm(auth_forms.UserChangeForm):
    role = _role_field()
    editor: User  # who is filling in the form

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["role"] = role_of(self.instance).value
        self.fields["is_active"].help_text = _("Décochez pour fermer le compte : son nom reste dans l’historique.")

    def clean(self) -> dict[str, Any]:
        data = super().clean() or {}
        if self.instance == self.editor and not (data.get("role") == Role.ADMINISTRATOR and data.get("is_active")):
            raise forms.ValidationError(
                _("Seul un autre administrateur peut changer votre rôle ou fermer votre compte.")
            )
        return data


class TokenForm(forms.ModelForm):
    class Meta:
        model = ApiToken
        fields = ["name"]
        help_texts = {"name": _("Le script ou le poste qui s’en servira.")}
