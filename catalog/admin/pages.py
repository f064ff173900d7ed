"""Admin pages that replace Django's forms: a definition is edited whole, reviewed, then saved."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from catalog.admin.impact import impact_context
from catalog.admin.posted import author_of
from catalog.marc.tables.json_values import to_json
from catalog.table_edits.editing import TablesRefused
from catalog.table_edits.reviewing import EditReview, review_edit
from catalog.table_edits.tables import EditableTable


def admin_page(request: HttpRequest, template: str, **context: Any) -> TemplateResponse:
    return TemplateResponse(request, f"admin/tables/{template}", {**admin.site.each_context(request), **context})


class OwnPages(admin.ModelAdmin):
    """These pages keep Django's names for the addresses, and none of its forms."""

    def route(self, pattern: str, view: Callable[..., HttpResponse], name: str) -> URLPattern:
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
            if not self.has_change_permission(request):
                raise PermissionDenied
            return view(request, **arguments)

        return path(pattern, self.admin_site.admin_view(guarded), name=f"catalog_{self.opts.model_name}_{name}")

    def url(self, name: str, *arguments: Any) -> str:
        return reverse(f"admin:catalog_{self.opts.model_name}_{name}", args=arguments)

    def page(self, request: HttpRequest, template: str, context: dict[str, Any]) -> TemplateResponse:
        return admin_page(request, template, opts=self.opts, **context)


class PostedEdit(NamedTuple):
    """`base` is the value that the page was opened with, and `wanted` is what it holds now."""

    table: EditableTable[Any]
    base: Any
    wanted: Any


class DefinitionPages(OwnPages):
    """The steps are the same for a zone, a format's types and a code list; a subclass gives the first four methods."""

    def list_page(self, request: HttpRequest) -> HttpResponse:
        raise NotImplementedError

    def edit_page(self, request: HttpRequest, stored: Any) -> HttpResponse:
        raise NotImplementedError

    def posted_edit(self, request: HttpRequest) -> PostedEdit:
        raise NotImplementedError

    def url_after_saving(self, table: Any) -> str:
        raise NotImplementedError

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("", self.list_page, "changelist"),
            self.route("review/", self.review, "review"),
            self.route("impact/", self.impact, "impact"),
            self.route("save/", self.save, "save"),
            self.route("<str:object_id>/change/", self._edit_page, "change"),
        ]

    def _edit_page(self, request: HttpRequest, object_id: str) -> HttpResponse:
        stored: models.Model | None = self.get_object(request, object_id) if object_id.isprintable() else None
        if stored is None:
            raise Http404
        return self.edit_page(request, stored)

    def editor(self, request: HttpRequest, template: str, base: Any, value: Any, **context: Any) -> HttpResponse:
        state = {"base": base and to_json(base), "value": to_json(value)}
        return self.page(request, template, {"state": state, "is_new": base is None, **context})

    @method_decorator(require_POST)
    def review(self, request: HttpRequest) -> HttpResponse:
        table, base, wanted = self.posted_edit(request)
        return self._review_page(request, table, review_edit(table, base, wanted))

    def _review_page(
        self, request: HttpRequest, table: EditableTable[Any], review: EditReview, notice: str = ""
    ) -> HttpResponse:
        latest = table.journal().first() if review.kept or review.overridden else None
        return self.page(request, "review.html", {"review": review, "latest": latest, "notice": notice})

    @method_decorator(require_POST)
    def impact(self, request: HttpRequest) -> HttpResponse:
        """Count the records affected. This is apart from the review, since it takes long in a large catalogue."""
        table, base, wanted = self.posted_edit(request)
        review = review_edit(table, base, wanted)
        if review.refusals:
            return self.page(request, "impact.html", {"refusals": review.refusals})
        return self.page(request, "impact.html", impact_context(request, review.edit))

    @method_decorator(require_POST)
    def save(self, request: HttpRequest) -> HttpResponse:
        table, base, wanted = self.posted_edit(request)
        review = review_edit(table, base, wanted)
        if review.refusals or not review.changes:
            return self._review_page(request, table, review)
        try:
            review.edit.save(author_of(request), request.POST.get("version", ""))
        except TablesRefused as refusal:
            return self._review_page(request, table, review_edit(table, base, wanted), str(refusal))
        if review.value is None:
            messages.success(request, _("Suppression enregistrée. Le journal permet de l’annuler."))
        else:
            messages.success(request, _("Modification enregistrée. Les catalogueurs en disposent dès maintenant."))
        return HttpResponseClientRedirect(self.url_after_saving(table))
