from django.http import HttpRequest


def posted_version(request: HttpRequest) -> int:
    """The version that the page showed. Without one, 0, which is out of date for every record."""
    text = request.POST.get("version", "")
    return int(text) if text.isdecimal() and len(text) < 10 else 0
