"""A new batch: its form, its preview and its confirmation.

The preview stores nothing. What it has found travels signed in the page, so the batch takes exactly the records, at
exactly the versions, that were shown.
"""

import time
from bisect import bisect_right
from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any

from django.core import signing
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from catalog.batches import running
from catalog.batches.editing import CHUNK_SIZE, RecordOutcome, preview, warnings_gained
from catalog.batches.operations import dump_operations, load_operations
from catalog.marc.record import MarcRecord
from catalog.marc.record_diff import changes
from catalog.models import Batch, Record
from catalog.support.chunks import chunks
from editor.access import Role, requires, signed_in
from editor.batches.forms import MOST_ROWS, OFFERED, posted_rows
from editor.batches.selection import Selection, selection_of

SECONDS_PER_REQUEST = 1.5
PAGE_SIZE = 25

_SALT = "preview of a batch"


@dataclass
class PreviewState:
    """`changed` and `left` hold the id and the version of each record. The other lists hold ids."""

    operations: str
    selection: str
    fingerprint: str = field(default_factory=lambda: token_hex(16))
    last_id: int = 0
    is_complete: bool = False
    changed: list[tuple[int, int]] = field(default_factory=list)
    left: list[tuple[int, int]] = field(default_factory=list)
    answering: list[int] = field(default_factory=list)  # their links back change
    unedited: list[int] = field(default_factory=list)  # in `changed` only for the sake of their targets

    def add(self, outcome: RecordOutcome) -> None:
        record = outcome.source or outcome.record
        listed, entry = self.changed if outcome.marc else self.left, (record.pk, record.version)
        if outcome.source:
            self.answering.append(outcome.record.pk)
        if listed[-1:] != [entry]:
            listed.append(entry)
            if outcome.source:
                self.unedited.append(record.pk)

    @property
    def written(self) -> set[int]:
        return {pk for pk, _version in self.changed}.difference(self.unedited).union(self.answering)


@requires(Role.CATALOGUER)
def new_batch(request: HttpRequest) -> HttpResponse:
    selection, posted = selection_of(request), request.POST
    if "found" in posted and "back" not in posted:
        return _preview_page(request, selection, _posted_found(request))
    if selection.correction:
        return _preview_page(request, selection, PreviewState(dump_operations([selection.correction]), selection.words))
    rows = posted_rows(posted)
    lacks_family = bool(selection.families) and posted.get("family") not in selection.families
    operations = [each for row in rows if (each := row.operation())] if "preview" in posted else []
    if len(operations) == len(rows) and not (lacks_family or selection.fault):
        return _preview_page(request, selection, PreviewState(dump_operations(operations), selection.words))
    focus = next((rank for rank, row in enumerate(rows) if row.error), len(rows) - 1)
    context = {
        "selection": selection,
        "rows": rows,
        "kinds": [(name, kind.label) for name, kind in OFFERED.items()],
        "focus": focus,
    }
    return render(request, "batches/new.html", context | {"may_add": len(rows) < MOST_ROWS})


def _preview_page(request: HttpRequest, selection: Selection, found: PreviewState) -> HttpResponse:
    if not found.is_complete:
        _look_further(found, selection.ids)
    operations = load_operations(found.operations)
    context: dict[str, Any] = {
        "selection": selection,
        "operations": operations,
        "found": found,
        "carried": signing.dumps(vars(found), salt=_SALT, compress=True),
        "typed": [(name, value) for name, value in request.POST.items() if "-" in name or name == "family"],
        "seen": bisect_right(selection.ids, found.last_id),
    }
    if found.is_complete:
        changed = Paginator(found.changed, PAGE_SIZE).get_page(request.POST.get("changed"))
        left = Paginator(found.left, PAGE_SIZE).get_page(request.POST.get("left"))
        context |= {
            "written": len(found.written),
            "unconcerned": len(set(selection.ids).difference(found.written, dict(found.left))),
            "changed_page": changed,
            "left_page": left,
            "left": [each for each in preview([pk for pk, _version in left], operations) if each.reason],
            "changed": [
                (each.record, _difference(each.record, each.marc, is_link_back=bool(each.source)))
                for each in preview([pk for pk, _version in changed], operations)
                if each.marc
            ],
        }
    return render(request, "batches/preview.html", context)


def _difference(record: Record, marc: MarcRecord, *, is_link_back: bool) -> dict[str, Any]:
    warnings = [] if is_link_back else warnings_gained(record, marc)
    return {"zones": changes(record.marc, marc), "is_link_back": is_link_back, "warnings": warnings}


def _look_further(found: PreviewState, ids: list[int]) -> None:
    """Go on for a short while. The page asks again, so a large selection holds no request for long."""
    operations, deadline = load_operations(found.operations), time.monotonic() + SECONDS_PER_REQUEST
    for chunk in chunks(ids[bisect_right(ids, found.last_id) :], CHUNK_SIZE):
        for outcome in preview(chunk, operations):
            found.add(outcome)
        found.last_id = chunk[-1]
        if time.monotonic() >= deadline:
            break
    found.is_complete = bisect_right(ids, found.last_id) == len(ids)


def _posted_found(request: HttpRequest) -> PreviewState:
    try:
        return PreviewState(**signing.loads(request.POST.get("found", ""), salt=_SALT))
    except signing.BadSignature as error:
        raise BadRequest("found") from error


@requires(Role.CATALOGUER)
@require_POST
def start(request: HttpRequest) -> HttpResponse:
    found = _posted_found(request)
    if not found.is_complete:
        raise BadRequest("found")
    with transaction.atomic():
        batch = Batch.objects.filter(fingerprint=found.fingerprint).first()
        if batch is None:
            batch = running.create_batch(
                found.changed + found.left,
                load_operations(found.operations),
                selection=found.selection,
                fingerprint=found.fingerprint,
                author=signed_in(request),
            )
            running.queue_work(batch)
    return redirect(batch)
