from django.urls import path

from editor.reference import preview, views

urlpatterns = [
    path("", views.index, name="reference"),
    path("preview/", preview.preview, name="zone-preview"),
    path("codes/<slug:name>/", views.code_list, name="reference-codes"),
    path("<slug:format_code>/<str:tag>/", views.zone, name="reference-zone"),
]
