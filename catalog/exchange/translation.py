"""Messages are translated inside the site, and stay in French in a script that has not set Django up."""

from django.apps import apps
from django.utils import translation
from django.utils.functional import lazy


def gettext(message: str) -> str:
    return translation.gettext(message) if apps.ready else message


gettext_lazy = lazy(gettext, str)
