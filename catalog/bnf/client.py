"""One SRU request, and whatever can go wrong with it, in words."""

import time
from collections.abc import Sequence
from http.client import HTTPException
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.parse import quote, urlencode, urlsplit
from urllib.request import Request, urlopen

from django.conf import settings
from django.utils.translation import gettext as _

from catalog.exchange import UnreadableFile, read_bytes, sru
from catalog.marc.record import MarcRecord

PAGE_SIZE = 20
TIMEOUT_SECONDS = 10.0
MAX_RESPONSE_BYTES = 20_000_000
_CHUNK_BYTES = 64 * 1024


class BnfUnavailable(Exception):
    """The BnF gave no usable answer. `str()` is the message for the cataloguer."""


class Page(NamedTuple):
    records: list[MarcRecord]
    total: int
    next_position: int | None  # where the next page starts; None on the last
    problems: list[str]  # one for each record that the server could not give


def is_configured() -> bool:
    return bool(settings.BNF_SRU_URL)


def search(query: str, start: int = 1) -> Page:
    """One page of the answer to a CQL query. `start` counts from 1."""
    body = _download(_address(query, start))
    try:
        reading = read_bytes(body)
    except UnreadableFile as error:
        if b"searchRetrieveResponse" not in body:
            raise _not_sru() from None
        raise BnfUnavailable(str(error)) from None
    if reading.syntax != sru.SYNTAX:
        raise _not_sru()
    entries = list(reading)
    total, following = reading.total or len(entries), reading.next_position
    return Page(
        records=[entry.record for entry in entries if entry.record],
        total=total,
        next_position=following if following and start < following <= total else None,
        problems=[entry.problem for entry in entries if entry.problem] + reading.warnings,
    )


def search_in_turn(queries: Sequence[str], start: int = 1) -> Page:
    """Return the answer to the first of these queries that finds something."""
    for query in queries[:-1]:
        if (page := search(query, start)).total:
            return page
    return search(queries[-1], start)


def _address(query: str, start: int) -> str:
    if not is_configured():
        raise BnfUnavailable(_("La recherche à la BnF est désactivée sur ce site."))
    try:
        endpoint = urlsplit(settings.BNF_SRU_URL)
    except ValueError:
        endpoint = None
    if not endpoint or endpoint.scheme not in ("http", "https") or not endpoint.hostname:
        raise BnfUnavailable(_("L’adresse du service de la BnF est mal réglée. Prévenez l’administrateur du site."))
    parameters = {
        "version": "1.2",
        "operation": "searchRetrieve",
        "query": query,
        "recordSchema": "intermarcXchange",
        "startRecord": start,
        "maximumRecords": PAGE_SIZE,
    }
    both = filter(None, [endpoint.query, urlencode(parameters, quote_via=quote)])
    return endpoint._replace(query="&".join(both), fragment="").geturl()


def _download(address: str) -> bytes:
    deadline = time.monotonic() + TIMEOUT_SECONDS
    body = bytearray()
    try:
        with urlopen(Request(address, headers={"User-Agent": "Bordereau"}), timeout=TIMEOUT_SECONDS) as response:
            # The socket's time-out starts again with every byte, so a trickle needs the deadline.
            while chunk := response.read1(_CHUNK_BYTES):
                body += chunk
                if time.monotonic() > deadline:
                    raise TimeoutError
                if len(body) > MAX_RESPONSE_BYTES:
                    raise BnfUnavailable(_("La réponse de la BnF est trop volumineuse. Précisez la recherche."))
    except HTTPError as error:
        error.close()
        message = _("Le service de la BnF a répondu par une erreur (HTTP %(status)d). Réessayez plus tard.")
        raise BnfUnavailable(message % {"status": error.code}) from None
    except (OSError, HTTPException, ValueError) as error:
        if isinstance(getattr(error, "reason", error), TimeoutError):
            raise BnfUnavailable(_("La BnF n’a pas répondu à temps. Réessayez dans un instant.")) from error
        raise BnfUnavailable(_("La BnF est injoignable. Vérifiez la connexion du serveur au réseau.")) from error
    return bytes(body)


def _not_sru() -> BnfUnavailable:
    return BnfUnavailable(_("La réponse reçue n’est pas celle du service SRU de la BnF. Réessayez plus tard."))
