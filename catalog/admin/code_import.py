"""Paste or upload code lists, see what they would change, and confirm."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalog.admin.impact import impact_context
from catalog.admin.pages import admin_page
from catalog.admin.posted import author_of
from catalog.admin.uploads import carried, carried_files, posted_files
from catalog.definitions.registry import compiled_version, current_formats
from catalog.table_edits.editing import TablesRefused
from catalog.table_files.code_importing import plan_codes


def import_page(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {"text": request.POST.get("text", "")}
    if request.method != "POST" or "back" in request.POST:
        return admin_page(request, "code_import.html", **context)
    is_confirmed = "carried" in request.POST
    formats, version = current_formats(), compiled_version()
    try:
        files = carried_files(request) if is_confirmed else posted_files(request)
        plan = plan_codes(files, formats)
    except TablesRefused as refused:
        return admin_page(request, "code_import.html", refusals=refused.reasons, **context)
    if is_confirmed:
        try:
            plan.edit().save(author_of(request), request.POST.get("version", ""))
        except TablesRefused as refused:
            context["refusals"] = refused.reasons
        else:
            messages.success(request, _("Import enregistré. Le journal permet de l’annuler.") + f" {plan.summary()}")
            return redirect("admin:catalog_codelist_changelist")
    context |= {"plan": plan, "carried": carried(files), "version": version}
    return admin_page(request, "code_import_preview.html", **context)


@require_POST
def impact(request: HttpRequest) -> HttpResponse:
    try:
        plan = plan_codes(carried_files(request), current_formats())
    except TablesRefused as refused:
        return admin_page(request, "impact.html", refusals=refused.reasons)
    return admin_page(request, "impact.html", **impact_context(request, plan.edit()))
