"""Adding and removing the example records."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from catalog.records.examples import add_examples, remove_examples
from catalog.records.refusals import SaveRefused
from editor.access import Role, requires, signed_in


@requires(Role.CATALOGUER)
@require_POST
def add(request: HttpRequest) -> HttpResponse:
    try:
        add_examples(signed_in(request))
    except SaveRefused as refusal:
        messages.error(request, str(refusal))
    return redirect("records")


@requires(Role.CATALOGUER)
@require_POST
def remove(request: HttpRequest) -> HttpResponse:
    deleted, binned, kept = remove_examples(signed_in(request))
    if deleted:
        message = ngettext("%(count)d exemple retiré.", "%(count)d exemples retirés.", deleted)
        messages.success(request, message % {"count": deleted})
    if binned:
        message = ngettext(
            "%(count)d exemple avait été modifié : il est dans la corbeille.",
            "%(count)d exemples avaient été modifiés : ils sont dans la corbeille.",
            binned,
        )
        messages.info(request, message % {"count": binned})
    if kept:
        message = ngettext(
            "Un exemple reste, car vos notices y mènent par leurs liens : %(titles)s.",
            "Des exemples restent, car vos notices y mènent par leurs liens : %(titles)s.",
            len(kept),
        )
        messages.warning(request, message % {"titles": " ; ".join(map(str, kept))})
    return redirect("records")
