"""The home page: one's drafts, the ways to start a record, and what changed last."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from catalog.definitions.registry import current_formats
from catalog.drafts.editing import Editing
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Formats
from catalog.models import Draft, Record, RecordTemplate
from catalog.records.columns import title_of
from editor.access import Role, requires

_RECENT = 8


class ListedDraft(NamedTuple):
    draft: Draft
    title: str
    scope: Scope


def _listed(draft: Draft, formats: Formats) -> ListedDraft:
    editing = Editing(draft, formats)
    return ListedDraft(draft, title_of(editing.sheet.marc, editing.definitions), editing.scope)


@require_GET
@requires(Role.READER)
def home(request: HttpRequest) -> HttpResponse:
    formats = current_formats()
    drafts = Draft.objects.filter(owner_id=request.user.pk or 0, has_changes=True).select_related("record")
    context = {
        "drafts": [_listed(draft, formats) for draft in drafts.order_by("-updated_at")],
        "formats": sorted(formats.values(), key=lambda each: (each.family, each.is_authority)),
        "templates": RecordTemplate.objects.defer("document"),
        "recent": Record.objects.live().filter(is_authority=False).order_by("-updated_at", "-pk")[:_RECENT],
    }
    return render(request, "home.html", context)
