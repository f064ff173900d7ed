from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from catalog.bnf import queries

_QUERIES = {"": queries.by_anything, "title": queries.by_title, "issn": queries.by_issn, "ark": queries.by_ark}


class SearchForm(forms.Form):
    """Once valid, `cleaned_data["cql"]` is the query for the BnF."""

    q = forms.CharField(label=_("Titre, ISSN ou ARK"), max_length=500)
    by = forms.ChoiceField(
        label=_("Chercher par"),
        required=False,
        choices=[("", _("Détection automatique")), ("title", _("Titre")), ("issn", "ISSN"), ("ark", "ARK")],
        widget=forms.Select({"class": "form-select"}),
    )
    start = forms.IntegerField(required=False, min_value=1, max_value=100_000_000)

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        if not self.errors:
            try:
                cleaned["cql"] = _QUERIES[cleaned["by"]](cleaned["q"])
            except ValueError as error:
                self.add_error("q", str(error))
        return cleaned
