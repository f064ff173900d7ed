"""The journal of every change to zones, types and code lists, and the undoing of one or several."""

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.decorators import method_decorator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from catalog.admin import kept_impacts
from catalog.admin.impact import impact_context
from catalog.admin.pages import OwnPages
from catalog.admin.posted import author_of
from catalog.admin.undoing import batches_of, chosen_entries, undoing_context
from catalog.definitions.registry import current_formats
from catalog.marc.record import GUIDE_TAG
from catalog.models import Record, TableChange
from catalog.models.keys import key
from catalog.table_edits.editing import TablesRefused
from catalog.table_edits.impact import Effect
from catalog.table_edits.undoing import JournalEntry, UndoingEdit
from catalog.wording.findings import tag_name

_PAGE_SIZE = 50
_ZONE = TableChange.Kind.ZONE


class ShownEntry(JournalEntry):
    @property
    def tag(self) -> str:
        return self.table.name if self.row.kind == _ZONE else ""

    @property
    def format_label(self) -> str:
        definitions = current_formats().get(self.row.format_code) if self.tag else None
        return definitions.label if definitions else ""


@admin.register(TableChange)
class JournalPages(OwnPages):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("", self.list_page, "changelist"),
            self.route("records/<int:pk>/", self.records_page, "records"),
            self.route("undo/", self.undo_page, "undo"),
            self.route("undo/impact/", self.impact, "undo_impact"),
            self.route("<slug:kind>/<int:pk>/", self.entry_page, "entry"),
            self.route("<slug:kind>/<int:pk>/impact/", self.impact, "impact"),
        ]

    def list_page(self, request: HttpRequest) -> HttpResponse:
        rows = TableChange.objects.select_related("author")
        format_code, tag, name, query = (key(request.GET.get(each)) for each in ("format", "tag", "key", "q"))
        if query := query.strip():
            rows = rows.filter(_tagged(query), kind=_ZONE)
        elif tag:
            rows = rows.filter(kind=_ZONE, format_code=format_code, key=tag)
        elif name:
            rows = rows.filter(key=name).exclude(kind=_ZONE)
        page = Paginator(rows, _PAGE_SIZE).get_page(request.GET.get("page"))
        batches = batches_of(page)
        context = {
            "page": page,
            "rows": [(ShownEntry(row), batches[row.created_at]) for row in page],
            "query": query,
            "is_filtered": bool(tag or name or query),
        }
        return self.page(request, "log.html", context)

    def entry_page(self, request: HttpRequest, kind: str, pk: int) -> HttpResponse:
        entry = ShownEntry(_entry_at(kind, pk))
        edit = UndoingEdit([entry.row])
        refusals = edit.refusals
        if request.method == "POST":
            try:
                edit.save(author_of(request))
            except TablesRefused as refused:
                refusals = refused.reasons
            else:
                messages.success(request, _("La modification est annulée."))
                return redirect(self.url("changelist"))
        undoing = [each for table, value in edit.values.items() for each in table.describe(table.current(), value)]
        return self.page(request, "log_entry.html", {"entry": entry, "refusals": refusals, "undoing": undoing})

    def undo_page(self, request: HttpRequest) -> HttpResponse:
        entries, notice = chosen_entries(request.POST or request.GET), ""
        if not entries:
            messages.warning(request, _("Cochez d’abord les modifications à annuler."))
            return redirect(self.url("changelist"))
        if "version" in request.POST:
            try:
                written = UndoingEdit(entries).save(author_of(request), request.POST["version"])
            except TablesRefused as refusal:
                notice = str(refusal)
            else:
                messages.success(request, _undone(written))
                return redirect(self.url("changelist"))
        return self.page(request, "undoing.html", {**undoing_context(entries), "notice": notice})

    @method_decorator(require_POST)
    def impact(self, request: HttpRequest, kind: str = "", pk: int = 0) -> HttpResponse:
        edit = UndoingEdit([_entry_at(kind, pk)] if kind else chosen_entries(request.POST))
        return self.page(request, "impact.html", impact_context(request, edit))

    def records_page(self, request: HttpRequest, pk: int) -> HttpResponse:
        try:
            effect = Effect(request.GET.get("effect", Effect.ERRORS))
        except ValueError:
            raise Http404 from None
        found = [each for each in kept_impacts.load(pk) if each.effect == effect]
        page = Paginator(found, _PAGE_SIZE).get_page(request.GET.get("page"))
        records = Record.objects.defer("document").in_bulk([each.record_id for each in page])
        rows = [(records[each.record_id], each.details) for each in page if each.record_id in records]
        context = {"page": page, "rows": rows, "sentence": effect.counted(len(found))}
        return self.page(request, "impact_records.html", context)


def _tagged(query: str) -> Q:
    """Keep the entries whose tag starts with any one of the words."""
    words = query.replace(",", " ").split() or [query]
    starts = [GUIDE_TAG if word.casefold() == tag_name(GUIDE_TAG).casefold() else word for word in words]
    return Q(*[("key__istartswith", start) for start in starts], _connector=Q.OR)


def _entry_at(kind: str, number: int) -> TableChange:
    if kind == "vocabulary":
        return get_object_or_404(TableChange, former_id=number)
    return get_object_or_404(TableChange, kind=kind, pk=number)


def _undone(written: list[TableChange]) -> str:
    count = len(written)
    if all(row.kind == _ZONE for row in written):
        text = ngettext(
            "Annulation enregistrée pour %(count)d zone.", "Annulation enregistrée pour %(count)d zones.", count
        )
    else:
        text = ngettext(
            "Annulation enregistrée pour %(count)d tableau.", "Annulation enregistrée pour %(count)d tableaux.", count
        )
    return text % {"count": count}
