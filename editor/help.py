"""The French guide by task. Its text is in `templates/help/`, and `tests/screenshots.py` takes its pictures."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path

from editor.access import Role, requires


class Task(NamedTuple):
    slug: str
    title: str
    summary: str


# Not translated: the guide is in French only, like its pictures.
TASKS = [
    Task("serial", "Cataloguer un premier périodique", "Le bordereau, la saisie, l’éditeur lié à son autorité."),
    Task("isbn", "Cataloguer un livre par son ISBN", "Dériver la notice de la BnF, avec ses autorités."),
    Task("title-change", "Suivre un changement de titre", "Créer le nouveau titre, clore l’ancien, noter une fusion."),
    Task("subjects", "Indexer par sujets", "Construire une vedette matière avec ses subdivisions."),
    Task("batch", "Corriger un lot de notices", "Faire la même correction partout, et pouvoir l’annuler."),
    Task("local-zone", "Créer une zone locale", "Ajouter au format une zone propre à la bibliothèque."),
    Task("export", "Envoyer des notices à un autre système", "Obtenir un fichier INTERMARC, UNIMARC ou MARC 21."),
]


@requires(Role.READER)
def page(request: HttpRequest, task: Task | None = None) -> HttpResponse:
    return render(request, f"help/{task.slug if task else 'index'}.html", {"tasks": TASKS, "task": task})


urlpatterns = [
    path("", page, name="help"),
    *(path(f"{task.slug}/", page, {"task": task}, name=f"help-{task.slug}") for task in TASKS),
]
