"""Records and sheets as compact JSON, which every database can hold."""

import json

import msgspec


def json_text(value: object) -> str:
    try:
        return msgspec.json.encode(value).decode()
    except (UnicodeEncodeError, TypeError):  # half a surrogate pair, which has to be escaped; a subclass of `str`
        return json.dumps(value, separators=(",", ":"))
