from django.urls import path

from editor.access import Role
from editor.api import changes, views
from editor.api.protocol import endpoint

urlpatterns = [
    path(
        "records/",
        endpoint(GET=(Role.READER, views.search_records), POST=(Role.CATALOGUER, views.create_record)),
        name="api-records",
    ),
    path(
        "records/<int:pk>/",
        endpoint(
            GET=(Role.READER, views.get_record),
            PUT=(Role.CATALOGUER, views.update_record),
            DELETE=(Role.CATALOGUER, views.delete_record),
        ),
        name="api-record",
    ),
    path("changes/", endpoint(GET=(Role.READER, changes.list_changes)), name="api-changes"),
    path("validate/", endpoint(POST=(Role.READER, views.validate_record)), name="api-validate"),
]
