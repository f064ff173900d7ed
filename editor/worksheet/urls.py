from django.urls import path

from editor.worksheet import starting, views

urlpatterns = [
    path("records/new/", starting.new_record, {"format_code": "intermarc"}, name="record-new"),
    path("authorities/new/", starting.new_record, {"format_code": "intermarc-authority"}, name="authority-new"),
    path("records/<int:pk>/duplicate/", starting.duplicate, name="record-duplicate"),
    path("templates/<int:pk>/new/", starting.from_template, name="template-start"),
    path("templates/<int:pk>/delete/", starting.delete_template, name="template-delete"),
    path("records/<int:pk>/edit/", views.edit_record, name="record-edit"),
    path("drafts/<uuid:pk>/", views.draft_page, name="draft"),
    path("drafts/<uuid:pk>/apply/", views.apply, name="draft-apply"),
    path("drafts/<uuid:pk>/suggestions/", views.suggest, name="draft-suggestions"),
    path("drafts/<uuid:pk>/discard/", views.discard, name="draft-discard"),
]
