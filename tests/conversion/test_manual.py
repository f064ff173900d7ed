"""The tables of docs/marc21-conversion.md are written from the mapping: `UPDATE_DOCS=1 pytest` renews them."""

import os

from catalog.conversion.table import CONTROL_VALUE, JOIN, fixed_table, zone_rules

MARK = "<!-- Written from fixtures/conversion/ by tests/conversion/test_manual.py -->\n"
CONDITIONS = {
    "ind1": "ind. 1 is {}",
    "ind2": "ind. 2 is {}",
    "has": "it has {}",
    "lacks": "it has no {}",
    "a": "$a matches `{}`",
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


def case_text(case):
    constants = "".join(f" ${code} {text}" for code, text in {**case.lead, **case.add}.items())
    conditions = " and ".join(condition_text(name, value) for name, value in vars(case.when).items() if value)
    return f"`{case.to}{constants}`" + (f" if {conditions}" if conditions else "")


def subfields_text(rule):
    targets = {}
    for case in sorted(rule.cases, key=lambda case: case.joined):
        for code, subfield in case.subfields.items():
            target = JOIN if case.joined else subfield.to
            targets.setdefault("" if code == CONTROL_VALUE else code, target)
    by_target = {}
    for code, target in targets.items():
        by_target[target] = by_target.get(target, "") + code
    return " ".join(f"`{codes}→{target}`" for target, codes in by_target.items())


def position_text(rule):
    codes = " ".join(f"`{source}→{target}`" for source, target in rule.values.items()).replace("|", "\\|")
    conditions = [f"the leader has `{rule.leader}`"] * bool(rule.leader) + [f"`{rule.only}` alone"] * bool(rule.only)
    return (codes or f"as a {rule.read}") + (f" if {' and '.join(conditions)}" if conditions else "")


def table(heads, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in [heads, ["---"] * len(heads), *rows])


def written_tables():
    positions = [(rule.source, rule.label, rule.to, position_text(rule)) for rule in fixed_table().positions]
    zones = [
        (" ".join(rule.sources), rule.label, "<br>".join(map(case_text, rule.cases)), subfields_text(rule))
        for rule in sorted(zone_rules(), key=lambda rule: rule.sources)
    ]
    return (
        f"\n### Guide and 008\n\n{table(('INTERMARC', 'Content', 'MARC 21', 'Codes'), positions)}"
        f"\n### Zones\n\n{table(('INTERMARC', 'Content', 'MARC 21', 'Subfields'), zones)}"
    )


def test_the_manual_gives_the_mapping_in_force(manual):
    prose = manual.read_text(encoding="utf-8").partition(MARK)[0]
    expected = prose + MARK + written_tables()
    if os.environ.get("UPDATE_DOCS"):
        manual.write_text(expected, encoding="utf-8")
    assert manual.read_text(encoding="utf-8") == expected
