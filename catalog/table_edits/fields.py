"""The checks that rows of types and of code lists share."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from catalog.definitions.store import model_for
from catalog.marc.validation.values import CONTROL_CHARACTERS


def field_faults(where: str, model: type[models.Model], value: Any) -> Iterator[str]:
    """Say what the columns of `model` would refuse in `value`."""
    row = model_for(model, value)
    for field in model._meta.concrete_fields:
        if not isinstance(text := getattr(value, field.name, None), str):
            continue
        try:
            if CONTROL_CHARACTERS.search(text):
                raise ValidationError(_("Ce texte contient un caractère de contrôle invisible. Ressaisissez-le."))
            if text or not field.blank:
                field.clean(text, row)
        except ValidationError as error:
            words = {"where": where, "field": field.verbose_name, "what": " ".join(error.messages)}
            yield _("%(where)s, %(field)s : %(what)s") % words


def repeated_codes(rows: Iterable[Any]) -> Iterator[str]:
    for code, count in Counter(row.code for row in rows).items():
        if code and count > 1:
            yield _("Le code « %(code)s » figure plusieurs fois. N’en gardez qu’un.") % {"code": code}
