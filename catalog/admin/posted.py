"""Reading what the admin pages send. What no page would send is a bad request."""

import json
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import BadRequest
from django.http import HttpRequest, QueryDict

from catalog.definitions.registry import current_formats
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.json_values import value_from_json

_MOST_DIGITS = 18


def author_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def posted_json(request: HttpRequest, name: str) -> Any:
    """A page posts all its cells in one input: Django takes no more than 1,000, and would strip their blanks."""
    try:
        data = json.loads(request.POST[name])
        json.dumps(data, ensure_ascii=False).encode()
    except (KeyError, ValueError, RecursionError) as error:
        raise BadRequest(name) from error
    return data


def read_value(value_type: type[Any], data: Any) -> Any:
    try:
        return None if data is None else value_from_json(value_type, data)
    except ValueError as error:
        raise BadRequest(str(error)) from error


def posted_format(request: HttpRequest) -> Definitions:
    definitions = current_formats().get(request.POST.get("format", ""))
    if definitions is None:
        raise BadRequest("format")
    return definitions


def number_in(parameters: QueryDict, name: str) -> int:
    return _number(parameters.get(name, "0"), name)


def numbers_in(parameters: QueryDict, name: str) -> list[int]:
    """Each input of this name holds one number, or several between commas."""
    return [_number(text, name) for value in parameters.getlist(name) for text in value.split(",")]


def _number(text: str, name: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS):
        raise BadRequest(name)
    return int(text)
