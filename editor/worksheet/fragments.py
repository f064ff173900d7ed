"""Pieces of HTML that name no zone, since the script finds it around them; so each is rendered once."""

from functools import lru_cache
from typing import Any

from django.template.loader import get_template
from django.utils.safestring import SafeString


@lru_cache(maxsize=4096)
def fragment(template_name: str, language: str | None, **context: Any) -> SafeString:
    return SafeString(get_template(template_name).render(context))
