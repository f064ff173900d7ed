from django.urls import path

from editor.duplicates import views

urlpatterns = [
    path("", views.report_page, name="duplicates"),
    path("<int:pk>/", views.choose_other, name="merge-choose"),
    path("<int:pk>/<int:other_pk>/", views.compare, name="merge"),
    path("merges/<int:merge_pk>/undo/", views.undo, name="merge-undo"),
]
