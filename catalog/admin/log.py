"""The log of every change to zones, types and code lists, and the undoing of one."""

from typing import Any, NamedTuple

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import QuerySet, Value
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.decorators import method_decorator
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalog.admin.impact import impact_context
from catalog.admin.pages import OwnPages
from catalog.admin.posted import author_of, read_value
from catalog.columns import key
from catalog.definitions.code_lists import CodeListSubject
from catalog.definitions.editing import TablesRefused, without_change
from catalog.definitions.registry import current_formats
from catalog.definitions.subjects import Subject, ZoneSubject
from catalog.definitions.types import FormatSubject
from catalog.models import Impact, Record, TableChange, VocabularyChange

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
            self.route("<slug:log>/<int:pk>/", self.entry_page, "entry"),
            self.route("<slug:log>/<int:pk>/impact/", self.impact, "impact"),
        ]

    def list_page(self, request: HttpRequest) -> HttpResponse:
        zones, others = TableChange.objects.all(), VocabularyChange.objects.all()
        format_code, tag, name = (key(request.GET.get(each)) for each in ("format", "tag", "key"))
        if tag:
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
        return self.page(request, "log.html", {"page": page, "rows": rows, "is_filtered": bool(tag or name)})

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

    def records_page(self, request: HttpRequest, pk: int) -> HttpResponse:
        page = Paginator(get_object_or_404(Impact, pk=pk).record_ids, _PAGE_SIZE).get_page(request.GET.get("page"))
        records = Record.objects.filter(pk__in=page.object_list).defer("document").order_by("pk")
        return self.page(request, "impact_records.html", {"page": page, "records": records})


def _keys(entries: QuerySet[Any], log: str) -> QuerySet[Any, Any]:
    return entries.order_by().annotate(log=Value(log)).values_list("id", "created_at", "log")


def _logged(log: str, pk: int) -> Logged:
    if log not in _LOGS:
        raise Http404
    return Logged.of(log, get_object_or_404(_LOGS[log], pk=pk))
