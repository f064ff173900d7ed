"""Where upgrades kept the local tables against the shipped ones. `init` says it once; this page remembers."""

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from catalog.admin.pages import OwnPages
from catalog.admin.posted import number_in
from catalog.models import Disagreement


@admin.register(Disagreement)
class DisagreementPages(OwnPages):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def get_urls(self) -> list[URLPattern]:
        return [self.route("", self.list_page, "changelist")]

    def list_page(self, request: HttpRequest) -> HttpResponse:
        if request.method == "POST":
            Disagreement.objects.filter(pk__lte=number_in(request.POST, "last")).update(is_read=True)
            return redirect(self.url("changelist"))
        rows = list(Disagreement.objects.all())
        last_unread = max((row.pk for row in rows if not row.is_read), default=None)
        return self.page(request, "disagreements.html", {"rows": rows, "last_unread": last_unread})
