from django.urls import path

from editor.bnf import views

urlpatterns = [
    path("", views.search_page, name="bnf"),
    path("derive/", views.derive, name="bnf-derive"),
    path("authority-for/<int:pk>/", views.fetch_authority, name="bnf-fetch-authority"),
    path("targets-of/<int:pk>/", views.fetch_targets, name="bnf-fetch-targets"),
]
