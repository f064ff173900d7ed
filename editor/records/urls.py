from django.urls import path

from catalog.marc.tables.link_rows import LinkKind
from editor.records import bin, examples, headings, history, page, related

urlpatterns = [
    path("records/<int:pk>/", page.record_page, name="record"),
    path("records/<int:pk>/history/", history.history, name="record-history"),
    path("records/<int:pk>/history/<int:version>/", history.revision_page, name="record-revision"),
    path("records/<int:pk>/history/<int:version>/restore/", history.restore, name="record-restore"),
    path("records/<int:pk>/delete/", bin.delete, name="record-delete"),
    path("records/<int:pk>/undelete/", bin.undelete, name="record-undelete"),
    path("records/<int:pk>/headings/<int:authority_pk>/", headings.refresh_heading, name="record-refresh-heading"),
    path("records/<int:pk>/linked/refresh/", headings.refresh_linked, name="authority-refresh-linked"),
    path("records/<int:pk>/successor/", related.start_related, {"kind": LinkKind.EARLIER}, name="record-successor"),
    path("records/<int:pk>/volume/", related.start_related, {"kind": LinkKind.MEMBER}, name="record-volume"),
    path("records/<int:pk>/analytic/", related.start_related, {"kind": LinkKind.PART}, name="record-analytic"),
    path("records/<int:pk>/reciprocal/<int:target_pk>/", related.reciprocate, name="record-reciprocate"),
    path("records/<int:pk>/close/<int:target_pk>/", related.close_title, name="record-close-title"),
    path("bin/", bin.bin_page, name="bin"),
    path("bin/undelete/", bin.undelete_ticked, name="bin-undelete"),
    path("examples/add/", examples.add, name="examples-add"),
    path("examples/remove/", examples.remove, name="examples-remove"),
]
