"""Rules in words, for the admin site and the reference."""

from django.utils.translation import gettext

from catalog.marc.tables.rows import RuleRow
from catalog.marc.validation.rules import KINDS
from catalog.wording.particulars import indicator_name, one_of


def kind_label(name: str) -> str:
    return gettext(KINDS[name].label) if name in KINDS else name


def rule_sentence(rule: RuleRow) -> str:
    """Say what the rule asks. A sentence may name each parameter of its kind."""
    kind = KINDS.get(rule.kind)
    if kind is None:
        return rule.kind
    words = {each.name: each.value_in(rule) for each in kind.parameters}
    words |= {each.name: gettext(each.choices.get(words[each.name], "")) for each in kind.parameters if each.choices}
    words |= {"indicator": indicator_name(rule.indicator or 1), "values": one_of(rule.values), "other": rule.other_tag}
    return " ".join(map(gettext, kind.sentences(rule))) % words
