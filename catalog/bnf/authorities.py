"""Finding the BnF's authorities, and bringing one into the catalogue."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from catalog.bnf import queries
from catalog.bnf.client import BnfUnavailable, Page, search
from catalog.links.linking import authorities_by_number
from catalog.marc.headings import authority_number
from catalog.marc.record import INTERMARC
from catalog.models import Record
from catalog.records.saving import SaveRefused, create_record


def search_authorities(query: str, record_type: str, start: int = 1) -> Page:
    """`query` is words of a heading, a number or an ARK; `record_type` is a code such as `ORG`."""
    try:
        cql = queries.for_authorities(query, record_type)
    except ValueError as error:
        raise BnfUnavailable(str(error)) from None
    page = search(cql, start)
    return page._replace(records=[marc for marc in page.records if marc.is_authority])


def fetch_authority(number: str, author: User | None) -> Record:
    """The catalogue's authority of this number. If it has none, the BnF's is first stored as imported."""
    if held := _held(number):
        return held
    try:
        cql = queries.for_authority(number)
    except ValueError as error:
        raise BnfUnavailable(str(error)) from None
    page = search(cql)
    marc = next((each for each in page.records if each.is_authority and authority_number(each) == number), None)
    if marc is None:
        absence = _("La BnF n’a pas d’autorité numéro %(number)s.") % {"number": number}
        raise BnfUnavailable(page.problems[0] if page.problems else absence)
    try:
        return create_record(marc, author=author, imported=True)
    except SaveRefused as refusal:
        if held := _held(number):  # a colleague fetched it while we waited for the answer
            return held
        raise BnfUnavailable(str(refusal)) from None


def _held(number: str) -> Record | None:
    return authorities_by_number([number], INTERMARC).get(number)
