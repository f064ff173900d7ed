"""Who changed what in a record, and the way back to any version."""

from typing import NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from catalog.definitions.registry import current_formats
from catalog.links.copying import records_to_change
from catalog.marc.record_diff import ZoneChange, changes
from catalog.models import Record, Revision
from catalog.records.history import holds_same, restore_revision
from catalog.records.reciprocals import answer_changes, answered_notices, link_change, links_back, lock_with_targets
from catalog.records.refusals import SaveRefused
from editor.access import Role, requires, signed_in
from editor.records.forms import posted_version
from editor.records.page import reading_context

REVISIONS_A_PAGE = 20


class Difference(NamedTuple):
    zones: list[ZoneChange]
    switches: list[str]


def _difference(old: Record | Revision, new: Record | Revision) -> Difference:
    switches = []
    if old.retrospective != new.retrospective:
        switches.append(
            _("Conversion rétrospective cochée") if new.retrospective else _("Conversion rétrospective décochée")
        )
    if old.heading_display != new.heading_display:
        option = new.get_heading_display_display() or _("réglage du site")
        switches.append(_("Affichage des vedettes : %(option)s") % {"option": option})
    return Difference(changes(old.marc, new.marc), switches)


@requires(Role.READER)
@require_safe
def history(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Record, pk=pk)
    page = Paginator(range(record.version, 0, -1), REVISIONS_A_PAGE).get_page(request.GET.get("page"))
    held = record.revisions.select_related("author").filter(version__range=(page[-1] - 1, page[0]))
    by_version = {revision.version: revision for revision in held}
    revisions = [
        (by_version[version], _difference(by_version[version - 1], by_version[version]) if version > 1 else None)
        for version in page
    ]
    return render(request, "records/history.html", {"record": record, "page": page, "revisions": revisions})


def _revision(pk: int, version: int) -> Revision:
    return get_object_or_404(Revision.objects.select_related("record", "author"), record_id=pk, version=version)


@requires(Role.READER)
@require_safe
def revision_page(request: HttpRequest, pk: int, version: int) -> HttpResponse:
    revision = _revision(pk, version)
    record, formats = revision.record, current_formats()
    answering = links_back([link_change(record, record.marc, revision.marc, formats)], formats)
    context = {
        "record": record,
        "revision": revision,
        "is_as_now": holds_same(record, revision),
        "difference": _difference(record, revision),
        "records_to_change": records_to_change(record, revision.marc),
        "links_back": [(target, Difference(changes(target.marc, marc), [])) for target, marc in answering],
        **reading_context(request, revision, formats),
    }
    return render(request, "records/revision.html", context)


@requires(Role.CATALOGUER)
@require_POST
def restore(request: HttpRequest, pk: int, version: int) -> HttpResponse:
    revision = _revision(pk, version)
    user, before = signed_in(request), revision.record.marc
    try:
        with transaction.atomic():
            lock_with_targets(revision.record, revision.marc)
            record = restore_revision(revision, author=user, base_version=posted_version(request), carry_title=True)
            answered = answer_changes(record, before, user)
    except SaveRefused as refusal:
        messages.error(request, str(refusal))
        return redirect("record-revision", pk, version)
    messages.success(request, _("La version %(version)d est rétablie.") % {"version": version})
    for notice in answered_notices(answered):
        messages.info(request, notice)
    return redirect(record)
