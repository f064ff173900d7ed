"""The report of likely duplicates, and merging two records side by side."""

from itertools import zip_longest
from typing import NamedTuple

from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from catalog.definitions.registry import current_formats
from catalog.duplicates import finding, merging
from catalog.duplicates.undoing import undo_merge
from catalog.links.linking import linking_ids
from catalog.marc.record import Zone
from catalog.models import Merge, MergeStep, Record
from catalog.records.saving import HasErrors, SaveRefused
from catalog.search.suggesting import suggest
from catalog.wording.findings import describe, locate
from editor.access import Role, requires, signed_in
from editor.lists.rows import rows_of

_MERGES_LISTED = 10
_SHOWN_IN_GROUP = 10
_HITS = 20


class Pair(NamedTuple):
    """One line of the comparison. `choice` is the index of the dropped zone, if it can be carried over."""

    kept: Zone | None
    dropped: Zone | None
    choice: str = ""
    is_ticked: bool = False


@requires(Role.CATALOGUER)
@require_safe
def report_page(request: HttpRequest) -> HttpResponse:
    formats, by = current_formats(), request.GET.get("by", "")
    by = by if by in (finding.NUMBER, finding.TITLE) else finding.HEADING
    report = finding.report(by, request.GET.get("after", "").replace("\0", ""), formats)
    listed = [record for group in report.groups for record in group.records[:_SHOWN_IN_GROUP]]
    rows = {row.record.pk: row for row in rows_of(listed, formats)}
    left = Prefetch("steps", MergeStep.objects.filter(is_left=True).select_related("record"), "left")
    context = {
        "by": by,
        "last": report.last,
        "groups": [(group, [rows[each.pk] for each in group.records[:_SHOWN_IN_GROUP]]) for group in report.groups],
        "merges": Merge.objects.select_related("kept", "dropped")
        .prefetch_related(left)
        .order_by("-pk")[:_MERGES_LISTED],
    }
    return render(request, "duplicates/report.html", context)


@requires(Role.CATALOGUER)
@require_safe
def choose_other(request: HttpRequest, pk: int) -> HttpResponse:
    record, query = get_object_or_404(Record.objects.live(), pk=pk), request.GET.get("q", "").replace("\0", "")
    query = query or record.title.partition(",")[0]
    types = [record.record_type] if record.record_type else []
    hits = suggest(query, family=record.family, authorities=record.is_authority, record_types=types, limit=_HITS)
    rows = rows_of([hit for hit in hits if hit.pk != pk], current_formats())
    return render(request, "duplicates/choose.html", {"record": record, "query": query, "rows": rows})


@requires(Role.CATALOGUER)
@require_http_methods(["GET", "HEAD", "POST"])
def compare(request: HttpRequest, pk: int, other_pk: int) -> HttpResponse:
    kept, dropped = (get_object_or_404(Record.objects.live(), pk=each) for each in (pk, other_pk))
    obstacle = merging.merge_obstacle(kept, dropped)
    carriable, versions = (
        {} if obstacle else merging.carriable_zones(kept, dropped),
        f"{kept.version} {dropped.version}",
    )
    if request.method == "POST" and request.POST.get("versions") != versions:
        messages.warning(request, _("L’une des deux notices vient d’être modifiée : relisez-les avant de fusionner."))
    elif request.method == "POST" and not obstacle:
        carriable = {index: str(index) in request.POST.getlist("carried") for index in carriable}
        if _merged(request, kept, dropped, [index for index, is_ticked in carriable.items() if is_ticked]):
            return redirect(kept)
    context = {
        "kept": kept,
        "dropped": dropped,
        "obstacle": obstacle,
        "versions": versions,
        "pairs": _pairs(kept, dropped, carriable),
        "link_count": linking_ids(dropped).exclude(record_id=kept.pk).count(),
    }
    return render(request, "duplicates/compare.html", context)


def _merged(request: HttpRequest, kept: Record, dropped: Record, carried: list[int]) -> bool:
    try:
        merging.merge(kept, dropped, signed_in(request), carried)
    except HasErrors as refusal:
        error = refusal.errors[0]
        reason = f"{locate(error)} — {describe(error, current_formats()[kept.format_code])}"
        messages.error(
            request, _("Rien n’est fusionné : une zone reprise apporterait une erreur. %(reason)s") % {"reason": reason}
        )
    except SaveRefused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("« %(title)s » est fusionnée dans cette notice.") % {"title": dropped})
        return True
    return False


def _pairs(kept: Record, dropped: Record, carriable: dict[int, bool]) -> list[Pair]:
    """Line up the zones tag by tag, identical ones first."""
    ours, theirs, pairs = kept.marc, list(enumerate(dropped.marc.zones)), []
    for tag in sorted({zone.tag for zone in ours.zones} | {zone.tag for _index, zone in theirs}):
        left, right = ours.tagged(tag), [(index, zone) for index, zone in theirs if zone.tag == tag]
        for index, zone in list(right):
            if zone in left:
                left.remove(zone)
                right.remove((index, zone))
                pairs.append(Pair(zone, zone))
        for own, other in zip_longest(left, right):
            index, facing = other or (-1, None)
            pairs.append(Pair(own, facing, str(index) if index in carriable else "", carriable.get(index, False)))
    return pairs


@requires(Role.CATALOGUER)
@require_POST
def undo(request: HttpRequest, merge_pk: int) -> HttpResponse:
    merge = get_object_or_404(Merge, pk=merge_pk)
    try:
        undo_merge(merge, signed_in(request))
    except SaveRefused as refusal:
        messages.error(request, str(refusal))
        return redirect(merge.dropped)
    messages.success(request, _("La fusion est annulée."))
    if merge.steps.filter(is_left=False).exists():
        messages.info(request, _("Les liens reviennent à cette notice en arrière-plan."))
    if left := [str(step.record) for step in merge.steps.filter(is_left=True).select_related("record")]:
        message = _("Ces notices gardent une zone de la fusion, modifiée depuis : %(titles)s.")
        messages.warning(request, message % {"titles": " ; ".join(left)})
    return redirect(merge.dropped)
