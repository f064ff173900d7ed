from django.urls import path

from editor.reference import views

urlpatterns = [
    path("", views.index, name="reference"),
    path("codes/<slug:name>/", views.code_list, name="reference-codes"),
    path("<slug:format_code>/<str:tag>/", views.zone, name="reference-zone"),
]
