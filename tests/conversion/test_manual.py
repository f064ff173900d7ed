"""Each target's page in docs/reference/ is written from its rules: `UPDATE_DOCS=1 pytest` renews it."""

import os
from dataclasses import fields

from catalog.conversion.table import CONTROL_VALUE, JOIN, RELATION

HEADING = """<!-- Written from the rule files by tests/conversion/test_manual.py -->
# INTERMARC to {label}: the mapping

[Exporting INTERMARC as {label}](../{code}-conversion.md) says what these rules rest on.

`#` is a blank, and a capital letter is a computed indicator. Where a row has several lines, the first that applies is
used. `ab→c` puts `$a` and `$b` in `$c`; `+` adds the text to the subfield before.
"""
CONDITIONS = {
    "ind1": "ind. 1 is {}",
    "ind2": "ind. 2 is {}",
    "has": "it has {}",
    "lacks": "it has no {}",
    "matches": "`{}` matches",
    "first": "it is the first",
    "guide": "the Guide has `{}`",
    "leader": "the leader has `{}`",
    "says": "`{}` matches",
    "final": "it is the last",
    "with_zone": "the record has a {}",
    "without_zone": "the record has no {}",
    "with_field": "a {} is made",
    "without_field": "no {} is made",
}


def condition_text(name, value):
    if name in ("has", "lacks"):
        value = [f"${code}" for code in value]
    elif name.startswith("with"):
        value = value.split()
    elif not name.startswith("ind"):
        value = [str(value)]
    return CONDITIONS[name].format(" or ".join(value))


def conditions_text(when):
    conditions = [condition_text(each.name, value) for each in fields(when) if (value := getattr(when, each.name))]
    return f" if {' and '.join(conditions)}" if conditions else ""


def case_text(case):
    constants = "".join(f" ${code} {text}" for code, text in {**case.lead, **case.add}.items())
    return "added to " * case.into + f"`{case.to[:3] if case.into else case.to}{constants}`{conditions_text(case.when)}"


def subfields_text(rule):
    targets = {}
    for case in sorted(rule.cases, key=lambda case: case.joined):
        for code, subfield in case.subfields.items():
            target = JOIN if case.joined else subfield.to
            if code != RELATION:
                targets.setdefault("" if code == CONTROL_VALUE else code, "" if target == CONTROL_VALUE else target)
    by_target = {}
    for code, target in targets.items():
        by_target[target] = by_target.get(target, "") + code
    return " ".join(f"`{codes}→{target}`" for target, codes in by_target.items())


def position_text(rule):
    codes = " ".join(f"`{source}→{target}`" for source, target in rule.values.items())
    return (codes or f"read as: {rule.read}") + conditions_text(rule.when)


def table(heads, rows):
    """The last column, which says what a row rests on, is left out if all the rows are our own."""
    width = len(heads) - all(row[-1] == "own" for row in rows)
    lines = [heads, ["---"] * width, *rows]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in row[:width]) + " |\n" for row in lines)


def written_tables(title, rules, label):
    positions = [(rule.source, rule.label, rule.to, position_text(rule), rule.basis) for rule in rules.positions]
    defaults = [("Leader", f"`{rules.leader.replace(' ', '#')}`", "own")]
    defaults += [
        (each.name, f"`{each.default.replace(' ', '#')}`{conditions_text(each.when)}", "own")
        for each in rules.coded_fields
    ]
    zones = [
        (" ".join(rule.sources), rule.label, "<br>".join(map(case_text, rule.cases)), subfields_text(rule), rule.basis)
        for rule in sorted(rules.zones, key=lambda rule: rule.sources)
    ]
    return (
        f"\n## {title}: coded data\n\n{table((label, 'Starts as', 'Basis'), defaults)}"
        f"\n{table(('INTERMARC', 'Content', label, 'Codes', 'Basis'), positions)}"
        f"\n## {title}: zones\n\n{table(('INTERMARC', 'Content', label, 'Subfields', 'Basis'), zones)}"
    )


def test_the_manual_gives_the_mapping_in_force(request, target):
    manual = request.config.rootpath / "docs" / "reference" / f"{target.code}-mapping.md"
    expected = HEADING.format(label=target.label, code=target.code)
    expected += written_tables("Records", target.bibliographic, target.label)
    expected += written_tables("Authorities", target.authority, target.label)
    if os.environ.get("UPDATE_DOCS"):
        manual.write_text(expected, encoding="utf-8")
    assert manual.read_text(encoding="utf-8") == expected
