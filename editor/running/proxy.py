"""A proxy that is not believed about HTTPS sends its visitors round an endless redirect. The log says what to set."""

import logging
from functools import lru_cache

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from editor.middleware import Handler

logger = logging.getLogger(__name__)


def explain_redirects(get_response: Handler) -> Handler:
    """Log the cause when a request is sent to HTTPS and no trusted proxy has said which scheme it came by."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        is_sent_to_https = settings.SECURE_SSL_REDIRECT and not request.is_secure() and response.status_code == 301
        # The server has already removed the X-Forwarded headers of any address but the trusted one.
        if is_sent_to_https and "X-Forwarded-Proto" not in request.headers:
            address = request.META.get("REMOTE_ADDR")
            is_trusted = address == settings.TRUSTED_PROXY or "X-Forwarded-For" in request.headers
            _log_once(None if is_trusted else address)
        return response

    return middleware


@lru_cache(maxsize=100)
def _log_once(untrusted_address: str | None) -> None:
    if untrusted_address:
        logger.warning(
            "A request from %(address)s was redirected to HTTPS: only BORDEREAU_PROXY (%(trusted)s) is believed about "
            "the scheme. If %(address)s is your proxy, set BORDEREAU_PROXY=%(address)s, or the redirect never ends.",
            {"address": untrusted_address, "trusted": settings.TRUSTED_PROXY},
        )
    else:
        logger.warning(
            "A request from BORDEREAU_PROXY (%s) had no X-Forwarded-Proto header, and was redirected to HTTPS as "
            "BORDEREAU_URL asks. Make the proxy send that header, or the redirect never ends.",
            settings.TRUSTED_PROXY,
        )
