from django.urls import path

from editor.lists import views

urlpatterns = [
    path("records/", views.records, name="records"),
    path("authorities/", views.authorities, name="authorities"),
]
