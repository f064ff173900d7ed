"""The advanced form. It only writes a query, which the list then shows and runs."""

from typing import Any
from urllib.parse import urlencode

from django import forms
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from catalog.definitions.registry import current_formats
from catalog.marc.folding import fold
from catalog.search.queries import named_term
from editor.access import Role, requires
from editor.lists.criteria import is_on
from editor.lists.facets import language_names

_INDEXES = ("titre", "auteur", "sujet", "editeur", "collection", "note", "numero")
_TAG = "[0-9A-Za-z]{3}"


def _text(label: Any) -> forms.CharField:
    return forms.CharField(label=label, required=False, widget=forms.TextInput({"dir": "auto"}))


def _code(label: Any, pattern: str, example: str, message: Any) -> forms.RegexField:
    widget = forms.TextInput({"placeholder": example, "spellcheck": "false"})
    return forms.RegexField(
        f"^{pattern}$", label=label, required=False, strip=True, widget=widget, error_messages={"invalid": message}
    )


def _year(label: Any) -> forms.RegexField:
    return _code(label, "[0-9]{1,4}", "", _("Écrivez l’année en chiffres."))


class AdvancedForm(forms.Form):
    q = _text(_("Tous les index"))
    titre = _text(_("Titre"))
    auteur = _text(_("Auteur"))
    sujet = _text(_("Sujet"))
    editeur = _text(_("Éditeur"))
    collection = _text(_("Collection"))
    note = _text(_("Note"))
    numero = _text(_("ISBN, ISSN ou numéro"))
    first_year = _year(_("De l’année"))
    last_year = _year(_("À l’année"))
    langue = forms.ChoiceField(label=_("Langue"), required=False)
    with_zone = _code(_("Avec la zone"), _TAG, "753", _("Une étiquette a trois caractères."))
    without_zone = _code(_("Sans la zone"), _TAG, "022", _("Une étiquette a trois caractères."))
    subfield = _code(_("Sous-zone"), rf"{_TAG} ?\$\S", "260$c", _("Écrivez par exemple 260$c."))
    subfield_words = _text(_("Qui contient"))
    indicator = _code(_("Indicateur"), f"{_TAG}/[12]", "753/2", _("Écrivez par exemple 753/2."))
    indicator_value = _code(_("Qui vaut"), r"\S", "#", _("Un seul caractère ; # pour un blanc."))
    excluded_index = forms.ChoiceField(label=_("Sauf si l’index"), required=False)
    excluded_words = _text(_("Contient"))

    def __init__(self, data: QueryDict | None, query: str) -> None:
        super().__init__(data, initial={"q": query}, label_suffix="")
        names = language_names([each for each in current_formats().values() if not each.is_authority])
        languages = sorted(names.items(), key=lambda pair: fold(pair[1]))
        choices: dict[str, list[tuple[str, Any]]] = {
            "langue": [("", _("Toutes")), *((code, f"{name} ({code})") for code, name in languages)],
            "excluded_index": [(name, self.fields[name].label) for name in _INDEXES],
        }
        for name, field in self.fields.items():
            field.widget.attrs["class"] = "form-select" if name in choices else "form-control"
            if isinstance(field, forms.ChoiceField):
                field.choices = choices[name]
        self.fields["q"].widget.attrs["autofocus"] = not self.is_bound

    def clean(self) -> None:
        """Refuse a pair of inputs of which only one is filled, since it would be dropped in silence."""
        for given, needed in [
            ("subfield_words", "subfield"),
            ("indicator", "indicator_value"),
            ("indicator_value", "indicator"),
            ("excluded_words", "excluded_index"),
        ]:
            if self.cleaned_data.get(given) and self.cleaned_data.get(needed) == "":
                self.add_error(needed, _("Remplissez aussi cette case."))

    def query(self) -> str:
        given = self.cleaned_data
        first, last = given["first_year"], given["last_year"]
        values = {
            **{name: given[name] for name in _INDEXES},
            "annee": first if first == last else f"{first}-{last}",
            "langue": given["langue"],
            "zone": given["with_zone"],
            "-zone": given["without_zone"],
            f"-{given['excluded_index']}": given["excluded_words"],
        }
        if given["subfield"]:
            values[given["subfield"].replace(" ", "")] = given["subfield_words"] or "*"
        if given["indicator"]:
            values[given["indicator"]] = given["indicator_value"]
        return " ".join([given["q"], *(named_term(name, value) for name, value in values.items() if value)]).strip()


@requires(Role.READER)
def advanced(request: HttpRequest) -> HttpResponse:
    authorities = is_on(request.GET, "authorities")
    form = AdvancedForm(request.GET if "search" in request.GET else None, request.GET.get("q", ""))
    if form.is_valid():
        return redirect(f"{reverse('authorities' if authorities else 'records')}?{urlencode({'q': form.query()})}")
    return render(request, "lists/advanced.html", {"form": form, "authorities": authorities})
