from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from catalog.exchange import ENCODINGS
from catalog.exchange.encodings.charsets import EIGHT_BIT, IF_IN_DOUBT, OTHER_CODE_PAGES
from catalog.marc.record import FAMILY_LABELS
from catalog.models import OnMatch
from catalog.models.imports import MatchOn, OnDelete

_DETECT = ("", _("Détecter"))
_IN_DOUBT = [
    (IF_IN_DOUBT + code, format_lazy(_("Détecter, sinon {label}"), label=ENCODINGS[code])) for code in EIGHT_BIT
]
_SELECT = forms.Select(attrs={"class": "form-select form-select-sm"})


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Fichier de notices"),
        widget=forms.FileInput(attrs={"class": "form-control"}),
        error_messages={"required": _("Choisissez un fichier."), "empty": _("Ce fichier est vide.")},
    )


class ReadingForm(forms.Form):
    family = forms.ChoiceField(
        label=_("Format"), choices=[_DETECT, *FAMILY_LABELS.items()], required=False, widget=_SELECT
    )
    encoding = forms.ChoiceField(
        label=_("Codage des caractères"),
        choices=[_DETECT, *ENCODINGS.items(), *_IN_DOUBT, *OTHER_CODE_PAGES.items()],
        required=False,
        widget=_SELECT,
    )
    match_on = forms.ChoiceField(
        label=_("Reconnaître les notices du catalogue par"),
        choices=[("", _("Zone 001")), *MatchOn.choices],
        required=False,
        widget=_SELECT,
    )


class StartForm(forms.Form):
    on_match = forms.ChoiceField(choices=OnMatch.choices)
    on_delete = forms.TypedChoiceField(choices=OnDelete.choices, required=False, empty_value=OnDelete.SKIP)
