from django.urls import path

from editor.batches import pages, preparing

urlpatterns = [
    path("", pages.batches, name="batches"),
    path("new/", preparing.new_batch, name="batch-new"),
    path("start/", preparing.start, name="batch-start"),
    path("<int:pk>/", pages.batch_page, name="batch"),
    path("<int:pk>/progress/", pages.progress, name="batch-progress"),
    path("<int:pk>/act/", pages.act, name="batch-act"),
]
