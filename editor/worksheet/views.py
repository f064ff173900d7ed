"""The worksheet page, and the requests that it makes."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from catalog.definitions.registry import current_formats
from catalog.drafts import opening, undo
from catalog.drafts.editing import Editing, Refused
from catalog.drafts.links import picked_part
from catalog.drafts.zones import opening_place
from catalog.links.targets import host_of
from catalog.models import Record
from editor.access import Role, requires, signed_in
from editor.records.uses import use_groups
from editor.worksheet import pickers, suggestions
from editor.worksheet.applying import apply_batch
from editor.worksheet.own_draft import own_draft
from editor.worksheet.palette import PALETTE
from editor.worksheet.parts import Parts, View
from editor.worksheet.protocol import Outcome, Submission
from editor.worksheet.review import Review

_USES_LISTED = 5


@require_GET
@requires(Role.CATALOGUER)
def draft_page(request: HttpRequest, pk: UUID) -> HttpResponse:
    return _page(request, opening.reopened(own_draft(pk, signed_in(request)), current_formats()))


@require_GET
@requires(Role.CATALOGUER)
def edit_record(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Record, pk=pk)
    if record.deleted_at:
        messages.warning(request, _("Cette notice est dans la corbeille. Sortez-l’en pour la modifier."))
        return redirect(record)
    return _page(request, opening.editing_of(record, signed_in(request), current_formats()))


def _page(request: HttpRequest, editing: Editing) -> HttpResponse:
    draft, start = editing.draft, Outcome()
    start.go_to(opening_place(editing))
    parts = Parts(Review(editing), View({}, as_text=editing.unread_text is not None, focused_zone=start.focused_zone))
    context = {
        "draft": draft,
        "parts": parts,
        "zones": parts.zone_parts(),
        "focus": start.focus,
        "palette": PALETTE,
        "use_groups": use_groups(draft.record, editing.formats, size=_USES_LISTED) if draft.record else [],
        "host": host_of(parts.review.marc, editing.definitions),
        "can_undo": undo.can_undo(draft),
        "can_redo": undo.can_redo(draft),
    }
    response = HttpResponse(_encodable(render_to_string("worksheet/page.html", context, request)))
    response["Cache-Control"] = "no-store"  # going back to the page must not show an older state of the draft
    return response


@require_POST
@requires(Role.CATALOGUER)
def apply(request: HttpRequest, pk: UUID) -> HttpResponse:
    batch = Submission.of(request.POST)
    editing, outcome = apply_batch(pk, signed_in(request), batch, current_formats())
    draft = editing.draft
    context = {"outcome": outcome, "draft": draft, "can_undo": undo.can_undo(draft), "can_redo": undo.can_redo(draft)}
    if outcome.redirect:
        messages.success(request, _("Notice enregistrée."))
        for notice in editing.notices:
            messages.info(request, notice)
    else:
        as_text = batch.as_text or editing.unread_text is not None
        parts = Parts(Review(editing), View(batch.seen, batch.opened, as_text, outcome.focused_zone))
        context |= {"parts": parts, "zones": parts.zone_parts(), "notices": dict.fromkeys(editing.notices)}
    return HttpResponse(_encodable(render_to_string("worksheet/answer.html", context)))


def _encodable(html: str) -> bytes:
    """Make the answer fit to send, since what was typed may hold half a surrogate pair."""
    return html.encode(errors="replace")


@require_GET
@requires(Role.CATALOGUER)
def suggest(request: HttpRequest, pk: UUID) -> HttpResponse:
    editing = Editing(own_draft(pk, signed_in(request)), current_formats())
    try:
        found = _suggestions(editing, request.GET.dict())
    except Refused as refusal:
        found = [suggestions.Suggestion("", "", "", obstacle=str(refusal))]
    query = request.GET.get("q", "").strip("$ ")
    # A list that was unfolded goes on from its first new row.
    start = request.GET.get("start", "")
    candidates = found if query else found[int(start) :] if start.isdecimal() else []
    context = {"suggestions": found, "query": query, "preselected": suggestions.likeliest(candidates)}
    return HttpResponse(render_to_string("worksheet/suggestions.html", context))


def _suggestions(editing: Editing, asked: dict[str, str]) -> list[suggestions.Suggestion]:
    query = asked.get("q", "")
    zone, start = (int(value) if (value := asked.get(key, "")).isdecimal() else None for key in ("zone", "start"))
    box = int(value) if (value := asked.get("box", "")).removeprefix("-").isdecimal() else None
    match asked.get("kind"):
        case "zones":
            return suggestions.zones(editing, query, unfolded=bool(start))
        case "subfields":
            return suggestions.subfields(editing, editing.zone(zone), query, unfolded=bool(start))
        case "codes":
            return suggestions.codes(editing, asked.get("list", ""), query)
        case "authorities":
            part = picked_part(editing, editing.zone(zone), box)
            return pickers.bnf_targets(editing, part, query, start) if start else pickers.targets(editing, part, query)
    return []


@require_POST
@requires(Role.CATALOGUER)
def discard(request: HttpRequest, pk: UUID) -> HttpResponse:
    draft = own_draft(pk, signed_in(request))
    record = draft.record
    draft.delete()
    messages.info(request, _("Brouillon abandonné."))
    return redirect(record or "home")
