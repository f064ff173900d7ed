from django.urls import path

from editor.lists import advanced, browsing, sets, views

urlpatterns = [
    path("records/", views.records, name="records"),
    path("authorities/", views.authorities, name="authorities"),
    path("records/advanced/", advanced.advanced, name="search-advanced"),
    path("records/browse/", browsing.alphabetical, {"authorities": False}, name="browse-titles"),
    path("authorities/browse/", browsing.alphabetical, {"authorities": True}, name="browse-headings"),
    path("records/trail/", sets.trail, name="search-trail"),
    path("records/print/", sets.printed, name="search-print"),
    path("records/columns/", sets.columns, name="search-columns"),
]
