"""Records for tests, written as the manuals write them."""

from catalog.marc.record import INTERMARC, MarcRecord, Zone, is_control_tag

PER_GUIDE = "00000n01s 2200000  145a "
ORG_GUIDE = "00000n1 ac2200000   45  "


def zone(line):
    """`753 1# $a Titre $w ....b.fre.`, or `001 X1`. `#` is a blank in indicators, control zones and `$w`."""
    tag, _, rest = line.partition(" ")
    if is_control_tag(tag):
        return Zone(tag, value=rest.replace("#", " "))
    indicators, *parts = rest.split(" $")
    subfields = tuple((part[0], part[2:].replace("#", " ") if part[0] == "w" else part[2:]) for part in parts)
    return Zone(tag, indicators.replace("#", " "), subfields)


def record(*lines, guide=PER_GUIDE, family=INTERMARC):
    return MarcRecord(guide, tuple(zone(line) for line in lines), family)


def authority(number, *lines, guide=ORG_GUIDE):
    return record(f"001 FRBNF{number}0", *lines, guide=guide)
