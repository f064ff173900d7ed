from django.urls import path

from editor.imports import actions, pages

urlpatterns = [
    path("", pages.imports, name="imports"),
    path("<int:pk>/", pages.batch_page, name="import"),
    path("<int:pk>/progress/", pages.progress, name="import-progress"),
    path("<int:pk>/report.csv", pages.report, name="import-report"),
    path("<int:pk>/read/", actions.read_again, name="import-read"),
    path("<int:pk>/start/", actions.start, name="import-start"),
    path("<int:pk>/stop/", actions.stop, name="import-stop"),
    path("<int:pk>/resume/", actions.resume, name="import-resume"),
    path("<int:pk>/undo/", actions.undo, name="import-undo"),
    path("<int:pk>/discard/", actions.discard, name="import-discard"),
]
