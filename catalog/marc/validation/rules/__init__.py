"""The kinds of rule: conditions that a status cannot express. Importing a module registers its kinds."""

from catalog.marc.validation.rules import codes, content, dates, languages, local, numbers, presence, repeats, titles  # noqa: F401
from catalog.marc.validation.rules.kind import KINDS, RULE_WORDINGS, Holds, Occurrences, Parameter, Rule, register

__all__ = ["KINDS", "RULE_WORDINGS", "Holds", "Occurrences", "Parameter", "Rule", "register"]
