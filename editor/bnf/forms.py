from collections.abc import Callable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from catalog.bnf import queries

_QUERIES: dict[str, Callable[[str, str], list[str]]] = {
    "": queries.for_records,
    "title": lambda text, author: [queries.with_author(text, author)],
    "isbn": lambda text, _author: queries.by_bar_code(text),
    "issn": lambda text, _author: [queries.by_issn(text)],
    "number": lambda text, _author: [queries.for_record(text)],
    "ark": lambda text, _author: [queries.by_ark(text)],
}


class SearchForm(forms.Form):
    """Once valid, `cleaned_data["cql"]` holds the queries to try at the BnF."""

    q = forms.CharField(label=_("Titre, ISBN, code à barres, ISSN, numéro ou ARK"), max_length=500, required=False)
    author = forms.CharField(label=_("Auteur, avec un titre"), max_length=200, required=False)
    by = forms.ChoiceField(
        label=_("Chercher par"),
        required=False,
        choices=[
            ("", _("Détection automatique")),
            ("title", _("Titre")),
            ("isbn", _("ISBN ou code à barres")),
            ("issn", "ISSN"),
            ("number", _("Numéro de notice")),
            ("ark", "ARK"),
        ],
        widget=forms.Select({"class": "form-select"}),
    )
    start = forms.IntegerField(required=False, min_value=1, max_value=100_000_000)

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        if not self.errors:
            try:
                cleaned["cql"] = _QUERIES[cleaned["by"]](cleaned["q"], cleaned["author"])
            except ValueError as error:
                self.add_error("q", str(error))
        return cleaned
