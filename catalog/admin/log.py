"""The log of every change to zones, types and code lists, and the undoing of one or several."""

from typing import Any, NamedTuple

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet, Value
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
from catalog.admin.posted import author_of, read_value
from catalog.admin.undoing import batch_sizes, chosen_entries, undoing_context
from catalog.definitions.registry import current_formats
from catalog.marc.record import GUIDE_TAG
from catalog.models import Record, TableChange, VocabularyChange
from catalog.models.keys import key
from catalog.table_edits.code_lists import CodeListSubject
from catalog.table_edits.editing import TablesRefused, without_change
from catalog.table_edits.impact import Comparison, Effect
from catalog.table_edits.subjects import Subject, ZoneSubject
from catalog.table_edits.types import FormatSubject
from catalog.table_edits.undoing import plan_undoing, undo_all
from catalog.wording.findings import tag_name

_PAGE_SIZE = 50
_LOGS: dict[str, type[TableChange | VocabularyChange]] = {"zone": TableChange, "vocabulary": VocabularyChange}


class Logged(NamedTuple):
    log: str
    entry: TableChange | VocabularyChange
    subject: Subject[Any]
    before: Any
    after: Any

    @classmethod
    def of(cls, log: str, entry: Any) -> "Logged":
        subject: Subject[Any]
        if isinstance(entry, TableChange):
            subject = ZoneSubject(entry.format_code, entry.tag)
        elif entry.kind == VocabularyChange.Kind.FORMAT:
            subject = FormatSubject(entry.key)
        else:
            subject = CodeListSubject(entry.key)
        before, after = (read_value(subject.value_type, data) for data in (entry.before, entry.after))
        return cls(log, entry, subject, before, after)

    @property
    def label(self) -> str:
        return str((self.after or self.before).label)

    @property
    def format_label(self) -> str:
        definitions = current_formats().get(getattr(self.entry, "format_code", ""))
        return definitions.label if definitions else ""

    @property
    def changes(self) -> list[str]:
        subject = self.subject
        if isinstance(self.entry, VocabularyChange) and self.entry.copies:
            subject = FormatSubject(self.entry.key, self.entry.copies)
        return subject.describe(self.before, self.after)

    def reverted(self) -> Any:
        """Raises `TablesRefused`."""
        value = without_change(self.subject.name, self.before, self.after, self.subject.current())
        if reasons := self.subject.refusals(value):
            raise TablesRefused(reasons)
        return value


@admin.register(TableChange)
class LogPages(OwnPages):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("", self.list_page, "changelist"),
            self.route("records/<int:pk>/", self.records_page, "records"),
            self.route("undo/", self.undo_page, "undo"),
            self.route("undo/impact/", self.undo_impact, "undo_impact"),
            self.route("<slug:log>/<int:pk>/", self.entry_page, "entry"),
            self.route("<slug:log>/<int:pk>/impact/", self.impact, "impact"),
        ]

    def list_page(self, request: HttpRequest) -> HttpResponse:
        zones, others = TableChange.objects.all(), VocabularyChange.objects.all()
        format_code, tag, name, query = (key(request.GET.get(each)) for each in ("format", "tag", "key", "q"))
        if query := query.strip():
            zones, others = zones.filter(_tagged(query)), others.filter(key=None)
        elif tag:
            zones, others = zones.filter(format_code=format_code, tag=tag), others.filter(key=None)
        elif name:
            zones, others = zones.filter(tag=None), others.filter(key=name)
        both = _keys(zones, "zone").union(_keys(others, "vocabulary"), all=True).order_by("-created_at", "-id")
        page = Paginator(both, _PAGE_SIZE).get_page(request.GET.get("page"))
        entries = {
            log: model.objects.select_related("author").in_bulk([pk for pk, _date, own in page if own == log])
            for log, model in _LOGS.items()
        }
        rows = [Logged.of(log, entries[log][pk]) for pk, _date, log in page]
        sizes = batch_sizes(each.entry for each in rows if isinstance(each.entry, TableChange))
        context = {
            "page": page,
            "rows": [(each, sizes[each.entry.created_at] if each.log == "zone" else 1) for each in rows],
            "has_zones": bool(sizes),
            "query": query,
            "is_filtered": bool(tag or name or query),
        }
        return self.page(request, "log.html", context)

    def entry_page(self, request: HttpRequest, log: str, pk: int) -> HttpResponse:
        logged = _logged(log, pk)
        try:
            if request.method == "POST":
                logged.subject.revert(logged.entry, author_of(request))
                messages.success(request, _("La modification est annulée."))
                return redirect(self.url("changelist"))
            undoing = logged.subject.describe(logged.subject.current(), logged.reverted())
        except TablesRefused as refusal:
            return self.page(request, "log_entry.html", {"logged": logged, "refusals": refusal.reasons})
        return self.page(request, "log_entry.html", {"logged": logged, "undoing": undoing})

    @method_decorator(require_POST)
    def impact(self, request: HttpRequest, log: str, pk: int) -> HttpResponse:
        logged = _logged(log, pk)
        try:
            context = impact_context(request, logged.subject.comparison(logged.reverted()))
        except TablesRefused as refusal:
            context = {"refusals": refusal.reasons}
        return self.page(request, "impact.html", context)

    def undo_page(self, request: HttpRequest) -> HttpResponse:
        entries, notice = chosen_entries(request.POST or request.GET), ""
        if not entries:
            messages.warning(request, _("Cochez d’abord les modifications à annuler."))
            return redirect(self.url("changelist"))
        if "version" in request.POST:
            try:
                count = len(undo_all(entries, author_of(request), request.POST["version"]))
            except TablesRefused as refusal:
                notice = str(refusal)
            else:
                done = ngettext(
                    "Annulation enregistrée pour %(count)d zone.", "Annulation enregistrée pour %(count)d zones.", count
                )
                messages.success(request, done % {"count": count})
                return redirect(self.url("changelist"))
        return self.page(request, "undoing.html", {**undoing_context(entries), "notice": notice})

    @method_decorator(require_POST)
    def undo_impact(self, request: HttpRequest) -> HttpResponse:
        plan = plan_undoing(chosen_entries(request.POST))
        if plan.refusals:
            return self.page(request, "impact.html", {"refusals": plan.refusals})
        return self.page(request, "impact.html", impact_context(request, Comparison.of_zones(plan.before, plan.after)))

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
    """Each word is a tag or its start, and any of them will do."""
    words = query.replace(",", " ").split() or [query]
    starts = [GUIDE_TAG if word.casefold() == tag_name(GUIDE_TAG).casefold() else word for word in words]
    return Q(*[("tag__istartswith", start) for start in starts], _connector=Q.OR)


def _keys(entries: QuerySet[Any], log: str) -> QuerySet[Any, Any]:
    return entries.order_by().annotate(log=Value(log)).values_list("id", "created_at", "log")


def _logged(log: str, pk: int) -> Logged:
    if log not in _LOGS:
        raise Http404
    return Logged.of(log, get_object_or_404(_LOGS[log], pk=pk))
