from django.urls import path

from editor.exports import views

urlpatterns = [
    path("records/<int:pk>/download/", views.download_record, name="record-download"),
    path("records/<int:pk>/conversion/", views.conversion, name="record-conversion"),
    path("records/download/", views.download_search, name="search-download"),
]
