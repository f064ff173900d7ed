"""Describes the Python names that a release offers, so that later ones can be held to them."""

import inspect
from enum import Enum
from importlib import import_module

from django.db.models import Model


def described(module_name, name):
    """The parameters of a function, or of a class and its public members. `?` marks one that has a default."""
    offered = getattr(import_module(module_name), name)
    if inspect.isclass(offered) and issubclass(offered, Enum):
        return {"members": [each.name for each in offered]}
    if inspect.isclass(offered) and issubclass(offered, Model):
        return {"members": [field.name for field in offered._meta.concrete_fields]}
    if inspect.isclass(offered):
        members = [each for each in vars(offered) if not each.startswith("_")]
        return {"members": members, "parameters": _parameters(offered)}
    return {"parameters": _parameters(offered)} if inspect.isfunction(offered) else {}


def _parameters(offered):
    try:
        parameters = inspect.signature(offered).parameters.values()
    except ValueError:
        return []
    return [
        "*" * (each.kind == each.KEYWORD_ONLY) + each.name + "?" * (each.default is not each.empty)
        for each in parameters
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]
