"""Finding at the BnF the records that links name, and bringing them into the catalogue."""

from typing import NamedTuple

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from catalog.bnf import queries
from catalog.bnf.client import BnfUnavailable, Page, search, search_in_turn
from catalog.definitions.registry import current_formats
from catalog.links.targets import absent_targets, in_bin, records_by_number
from catalog.marc.links.numbers import record_number
from catalog.marc.record import INTERMARC, MarcRecord
from catalog.models import Record
from catalog.records.saving import SaveRefused, create_record


class NotAtBnf(BnfUnavailable):
    """This record cannot be had, although the service may be answering."""


class Fetched(NamedTuple):
    records: list[Record]
    problems: list[str]


def search_authorities(query: str, record_type: str, start: int = 1) -> Page:
    """`query` is words of a heading, a number or an ARK; `record_type` is one or more codes, such as `ORG`."""
    try:
        cql = queries.for_authorities(query, record_type)
    except ValueError as error:
        raise BnfUnavailable(str(error)) from None
    page = search(cql, start)
    return page._replace(records=[marc for marc in page.records if marc.is_authority])


def search_records(query: str, start: int = 1) -> Page:
    try:
        return search_in_turn(queries.for_records(query), start)
    except ValueError as error:
        raise BnfUnavailable(str(error)) from None


def fetch_authority(number: str, author: User | None) -> Record:
    """The catalogue's authority of this number. If it has none, the BnF's is first stored as imported."""
    return fetch(number, author, is_authority=True)


def fetch(number: str, author: User | None, *, is_authority: bool) -> Record:
    definitions = current_formats()[INTERMARC + "-authority" * is_authority]
    if held := records_by_number([number], definitions.code).get(number):
        return held
    try:
        cql = queries.for_authority(number) if is_authority else queries.for_record(number)
    except ValueError as error:
        raise NotAtBnf(str(error)) from None
    page = search(cql)
    of_format = (marc for marc in page.records if marc.format_code == definitions.code)
    marc = next((each for each in of_format if record_number(each, definitions) == number), None)
    if marc is None:
        absence = (
            _("La BnF n’a pas d’autorité numéro %(number)s.")
            if is_authority
            else _("La BnF n’a pas de notice numéro %(number)s.")
        )
        raise NotAtBnf(page.problems[0] if page.problems else absence % {"number": number})
    try:
        return create_record(marc, author=author, imported=True)
    except SaveRefused as refusal:
        if held := records_by_number([number], definitions.code).get(number):  # a colleague fetched it meanwhile
            return held
        raise NotAtBnf(str(refusal)) from None


def fetch_targets(marc: MarcRecord, author: User | None, *, authorities_only: bool = False) -> Fetched:
    """Fetch every record that this one names and the catalogue lacks. It stops if the BnF does not answer.

    One that is in the bin is not fetched: the copy would take its 001, and keep it from coming back.
    """
    absent = absent_targets(marc, current_formats()[marc.format_code])
    absent = [each for each in absent if each.is_authority or not authorities_only]
    binned = in_bin(absent, marc.family)
    message = _("« %(title)s » est dans la corbeille, et n’a pas été demandée à la BnF.")
    fetched = Fetched([], [message % {"title": record} for record in binned.values()])
    for number, is_authority in (each for each in absent if each not in binned):
        try:
            fetched.records.append(fetch(number, author, is_authority=is_authority))
        except BnfUnavailable as problem:
            fetched.problems.append(str(problem))
            if not isinstance(problem, NotAtBnf):
                break
    return fetched
