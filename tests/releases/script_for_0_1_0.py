"""A user's script, written for release 0.1.0 and never brought up to date. It printed `0.1.0-script.txt` there."""

import io
import os

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "editor.settings"
django.setup()

from catalog.exchange.lines import parse_record, record_text, zone_line  # noqa: E402

from catalog import saving, search  # noqa: E402
from catalog.conversion import to_marc21  # noqa: E402
from catalog.definitions.registry import current_formats  # noqa: E402
from catalog.exchange import read, read_bytes, write  # noqa: E402
from catalog.marc.findings import Mode  # noqa: E402
from catalog.marc.record import Zone  # noqa: E402
from catalog.marc.validation import validate  # noqa: E402

TEXT = """000 00000n01s#2200000##145a#
001 SCRIPT1
008 920131d#1991#1995############frfre#pq##b######
245 1# $a Le |Bulletin d'essai
753 1# $a Autre titre $b Paris
"""

marc = parse_record(TEXT, family="intermarc", fallback_guide="").record
definitions = current_formats()["intermarc"]
errors = [each for each in validate(marc, definitions, Mode.CURRENT) if each.severity == "error"]
print([(each.code, each.tag, each.subfield, each.zone_index) for each in errors])

data = b"".join(write([marc], "iso2709", print))
(entry,) = read(io.BytesIO(data))
print(entry.number, entry.problem, entry.record.zones == marc.zones, read_bytes(data).syntax)
print(marc.first("753").subfields[0] == ("a", "Autre titre"), [code for code, _value in marc.first("753").subfields])

record = saving.create_record(marc, author=None)
noted = marc._replace(zones=(*marc.zones, Zone("300", "  ", (("a", "Note"),))))
saved = saving.update_record(record, noted, author=None, base_version=1)
print(saved.version, saved.title, saving.matching_ids([marc]) == [record.pk], record_text(saved.marc).splitlines()[-1])
try:
    saving.update_record(record, marc, author=None, base_version=1)
except saving.StaleRecord as refusal:
    print("stale", refusal.current.version)
stored, same, findings = saving.create_records([marc._replace(zones=marc.zones[1:])], author=None)[0]
print(stored.imported, same.identifier, findings[0].severity in ("error", "warning", "note"))

hits = search.search(search.Criteria("bulletin essai"), sort=search.Sort.TITLE)
print(hits.count, hits.has_next, search.matching_records(search.Criteria(query="autre")).count())
print(search.sort_title(marc, definitions), search.suggest_authorities("x", family="intermarc"))
conversion = to_marc21(marc)
print(zone_line(conversion.record.first("245")), conversion.record.family)
