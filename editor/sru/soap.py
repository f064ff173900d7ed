"""SRU inside a SOAP envelope, which is what yaz's clients send unless they are told otherwise."""

from xml.etree.ElementTree import XML, ParseError

from django.http import HttpRequest

_BODY = "{http://schemas.xmlsoap.org/soap/envelope/}Body"
_MAX_BYTES = 50_000


def is_soap(request: HttpRequest) -> bool:
    return request.method == "POST" and request.content_type == "text/xml"


def soap_parameters(request: HttpRequest) -> dict[str, str]:
    """Return the parameters as a GET would give them. What is not an SRU request gives an operation that is none."""
    try:
        text = request.read(_MAX_BYTES).decode("utf-8-sig")
        operation = None if "<!DOCTYPE" in text else XML(text).find(f"{_BODY}/*")
    except (UnicodeDecodeError, ParseError):
        operation = None
    if operation is None:
        return {"operation": "not a SOAP request in UTF-8"}
    given = {_local_name(child.tag): child.text or "" for child in operation}
    given.pop("extraRequestData", None)
    return given | {"operation": _local_name(operation.tag).removesuffix("Request")}


def _local_name(tag: str) -> str:
    return tag.rpartition("}")[2]
