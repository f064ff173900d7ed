"""The link that makes the first account. It is derived from the secret key, and is dead once any account exists."""

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac


def is_awaited() -> bool:
    return not User.objects.exists()


def link_path() -> str:
    return reverse("first-account", args=[_token()])


def accepts(token: str) -> bool:
    return constant_time_compare(token, _token()) and is_awaited()


def _token() -> str:
    return salted_hmac(__name__, "first account", algorithm="sha256").hexdigest()[:32]
