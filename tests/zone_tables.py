"""Zone tables for tests, in the published layout."""

from dataclasses import replace

from catalog.definitions.shipped import shipped_definitions
from catalog.table_edits.zones import formats_with
from catalog.table_files.importing import TableFile, plan_import

TYPES = ["IMP", "SON", "IA", "MM", "INF", "IF", "CP", "MUS", "MSM", "OBJ", "SPE"]
HEADER = ["Zone", "Pos / Ind / SZ", "Pos SZ", "Valeur", "Libellé", "Rép.", *TYPES]


def row(line, statuses="A"):
    """`zone|part|position|value|label|repeats`. The last status letter fills the remaining columns."""
    return [*line.split("|"), *statuses.ljust(len(TYPES), statuses[-1])]


LOCAL_ZONE = [
    HEADER,
    row("989||||État de l’œuvre, côté « cœur »|R", "AAI"),
    row("||||INDICATEURS|", " "),
    row("|~1|||Examen|", "O"),
    row("|||#|Non précisé|"),
    row("|||0|Vu; touché|"),
    row("|||1|Écouté|", "IAI"),
    row("||||SOUS-ZONES|", " "),
    row('|$a|||Remarque "libre"|R', "O"),
    row("|$c|||Codes d’état (4 positions)|NR"),
    row("||00||Conservation|"),
    row("|||.|non précisée|"),
    row("|||b|bonne|"),
    row("|||r|rayée|", "IAI"),
    row("||0102||Magasin|"),
    row("|||01|Cave|"),
    row("|||12|Grenier|", "AF"),
    row("|$w|||Informations codées (10 positions)|NR", "F"),
    ["Cette zone s'applique aux notices PER, MON et COL."],
]


def text(rows, separator="\t"):
    return "".join(separator.join(cells) + "\n" for cells in rows)


def plan(*contents, formats=None, format_code=""):
    """What importing these texts, bytes or lists of rows would do to the shipped tables."""
    texts = [text(each) if isinstance(each, list) else each for each in contents]
    files = [TableFile("", each.encode() if isinstance(each, str) else each) for each in texts]
    return plan_import(files, formats or shipped_definitions(), format_code)


def imported(content, **options):
    [table] = plan(content, **options).tables
    return table


def shipped_with(*tables, deleted=(), format_code="intermarc"):
    return formats_with(shipped_definitions(), format_code, tables, deleted)


def with_subfield(table, code, **fields):
    rows = tuple(replace(each, **fields) if each.code == code else each for each in table.subfields)
    return replace(table, subfields=rows)


def without_subfield(table, code):
    return replace(table, subfields=tuple(each for each in table.subfields if each.code != code))
