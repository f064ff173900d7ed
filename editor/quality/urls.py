from django.urls import path

from editor.quality import views

urlpatterns = [
    path("", views.overview, name="quality"),
    path("records/", views.records, name="quality-records"),
    path("progress/", views.progress, name="quality-progress"),
    path("refresh/", views.refresh, name="quality-refresh"),
]
