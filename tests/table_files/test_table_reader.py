from dataclasses import replace

import pytest

from catalog.marc.findings import Mode
from catalog.marc.tables.rows import IndicatorRow, PositionRow, Row, SubfieldRow, ValueRow, ZoneTable
from catalog.marc.tables.tree import walk
from catalog.marc.validation import validate
from catalog.table_edits.editing import TablesRefused
from tests.sample_records import record
from tests.zone_tables import HEADER, LOCAL_ZONE, TYPES, imported, plan, row, shipped_with, text, with_subfield

PUBLISHED = {"550": "550", "730": "730", "753": "753", "$w": "w"}


def published(corpus, tag):
    return (corpus.parent / "format" / f"intermarc-{PUBLISHED[tag]}.txt").read_bytes()


def printed(table):
    rows = [(place, each) for place, each in walk(table) if isinstance(each, Row) and not (place and each.source)]
    cells = [(place, each.label, each.statuses, getattr(each, "repeatable", None)) for place, each in rows]
    return cells, table.record_types, table.source


def changed(number, column, cell):
    rows = [list(cells) for cells in LOCAL_ZONE]
    rows[number - 1][HEADER.index(column)] = cell
    return rows


def reasons(content, **options):
    with pytest.raises(TablesRefused) as refused:
        plan(content, **options)
    return refused.value.reasons


def test_the_published_tables_give_exactly_the_published_rows_of_the_shipped_ones(corpus, intermarc):
    result = plan(*(published(corpus, tag) for tag in PUBLISHED), formats=shipped_with(deleted=PUBLISHED))
    tables = {table.tag: table for table in result.tables}
    assert {tag: printed(table) for tag, table in tables.items()} == {
        tag: printed(intermarc.zones[tag]) for tag in PUBLISHED
    }
    assert result.notices == []
    assert tables["550"].by_code["w"].positions_from == "$w"
    coded, shipped = tables["$w"].subfields[0], intermarc.zones["$w"].subfields[0]
    assert (coded.length, coded.filler) == (10, ".")
    assert [each.transferred_only for each in coded.positions] == [each.transferred_only for each in shipped.positions]


def test_the_published_tables_change_nothing_in_the_shipped_ones(corpus):
    result = plan(*(published(corpus, tag) for tag in PUBLISHED))
    assert (result.zones, result.unchanged) == ([], list(PUBLISHED))
    assert result.notices == ["$w garde des lignes que le fichier n’a pas : $w, position 00, valeur 9."]


def test_a_new_zone_has_its_rows_and_a_coded_subfield():
    table = imported(LOCAL_ZONE)
    assert (table.tag, table.source, table.repeatable) == ("989", "local", True)
    assert table.record_types == ("PER", "MON", "COL")
    assert [(each.value, each.status("IMP"), each.status("SON")) for each in table.indicators[0].values] == [
        (" ", "A", "A"),
        ("0", "A", "A"),
        ("1", "I", "A"),
    ]
    coded = table.by_code["c"]
    assert (coded.length, coded.filler, coded.repeatable) == (4, ".", False)
    assert [(each.name, list(each.by_value)) for each in coded.positions] == [
        ("00", [".", "b", "r"]),
        ("01-02", ["01", "12"]),
    ]
    assert (table.by_code["w"].positions_from, table.by_code["w"].length) == ("$w", None)


def test_a_new_zone_is_validated_by_type():
    definitions = shipped_with(imported(LOCAL_ZONE))["intermarc"]
    found = validate(record("989 1# $a Note $c r12."), definitions, Mode.CURRENT)
    assert [(each.code, each.position) for each in found if each.tag == "989"] == [
        ("forbiddenIndicator", None),
        ("forbiddenPosition", "00"),
    ]


def test_values_straight_under_a_subfield_make_its_one_position():
    table = imported([HEADER, row("989||||Prêt|R"), row("|$p|||Durée|NR"), row("|||ct|court|"), row("|||lg|long|")])
    [position] = table.by_code["p"].positions
    assert (position.name, position.label, list(position.by_value)) == ("00-01", "Durée", ["ct", "lg"])


@pytest.mark.parametrize(
    ("position", "value"),
    [("|00|||Genre|", "|||a|atlas|"), ("|00|||Genre|", "||a||atlas|"), ("||00||Genre|", "|||a|atlas|")],
)
def test_a_control_zone_has_its_own_positions(position, value):
    table = imported([HEADER, row("6||||Codes|NR"), row(position), row(value)], formats=shipped_with(deleted=["006"]))
    assert (table.tag, table.length, list(table.positions[0].by_value)) == ("006", 1, ["a"])


def test_a_label_in_capitals_keeps_only_its_acronyms():
    assert imported([HEADER, row("989||||ANCIEN ISSN DE L'ÉDITION|R")]).label == "Ancien ISSN de l'édition"


def test_several_zones_share_a_file_and_a_page_may_repeat_its_zone():
    rows = [*LOCAL_ZONE[:9], ["Zone 989"], *LOCAL_ZONE[:2], *LOCAL_ZONE[9:], ["COMMENTAIRES :"], ["Voir, au besoin"]]
    tables = plan([*rows, row("988||||Autre|NR"), row("|$a|||Texte|NR")]).tables
    assert tables[0] == imported(LOCAL_ZONE)
    assert (tables[1].tag, tables[1].record_types, list(tables[1].by_code)) == ("988", (), ["a"])


@pytest.mark.parametrize(
    ("sentence", "codes"),
    [
        ("Cette zone s’applique aux notices per et col.", ("PER", "COL")),
        ("Cette zone s'applique aux\nnotices REC, MON,\nPER et COL.", ("REC", "MON", "PER", "COL")),
        ("Cette zone s'applique aux notices PER\nZone 989", ("PER",)),
        ("La sous-zone s'applique aux notices PER.", ()),
        ("Cette zone s'applique à tous les types de notices.", ()),
        ("Cette zone s'applique à toutes les notices sauf PER, COL, HIS, SPE et ANL.", ("MON", "ENS", "REC")),
    ],
)
def test_the_sentence_names_the_record_types(sentence, codes):
    assert imported([*LOCAL_ZONE[:-1], [sentence]]).record_types == codes
    assert imported([[sentence], *LOCAL_ZONE[:-1]]).record_types == codes


def test_what_is_not_read_is_said():
    rows = [[*HEADER, "Remarques"], *LOCAL_ZONE[1:-1], ["", "", "", "", "suite du libellé"]]
    assert plan([*rows, ["Cette zone s'applique aux notices anciennes."]]).notices == [
        "La colonne « Remarques » n’est pas lue.",
        "Ligne 19 : « suite du libellé » n’a ni code ni statut, et n’est pas lu.",
        "Ligne 20 : « anciennes » n’est pas un type de notice (PER, COL, MON, ENS, ANL, REC, HIS, SPE). "
        "Cette phrase n’est pas lue.",
    ]


@pytest.mark.parametrize(
    ("content", "start"),
    [
        (changed(5, "SON", "X"), "Ligne 5, colonne SON : « X » n’est pas un statut"),
        (changed(5, "SON", "?"), "Ligne 5, colonne SON : « ? » n’est pas un statut"),
        (changed(9, "SPE", ""), "Ligne 9, colonne SPE : la case est vide"),
        (changed(9, "Rép.", "oui"), "Ligne 9, colonne Rép. : « oui »"),
        (changed(2, "Zone", "9890"), "Ligne 2, colonne Zone : « 9890 » n’est pas une étiquette"),
        (changed(2, "Zone", ""), "Ligne 2, colonne Zone : il manque l’étiquette"),
        (changed(9, "Zone", "990"), "Ligne 9, colonne Zone : « 990 » n’est pas la zone en cours"),
        (changed(9, "Pos / Ind / SZ", "$ab"), "Ligne 9, colonne Pos / Ind / SZ : « $ab »"),
        (changed(9, "Pos / Ind / SZ", ""), "Ligne 9, colonne Pos / Ind / SZ : la ligne ne nomme"),
        (changed(15, "Pos SZ", "01-févr"), "Ligne 15, colonne Pos SZ : « 01-févr » n’est pas une position"),
        (changed(15, "Pos SZ", "0201"), "Ligne 15, colonne Pos SZ : « 0201 » n’est pas une position"),
        (changed(11, "Valeur", "a"), "Ligne 11, colonne Valeur : « a » doit avoir une ligne à part"),
        (changed(1, "SPE", "SEP"), "Ligne 2, colonne SEP : ce statut n’est sous aucun type"),
        (changed(1, "SPE", "IMP"), "Ligne 1, colonne IMP : cette colonne figure deux fois"),
        (changed(1, "Libellé", "Nom"), "Ligne 1 : il manque la colonne « Libellé »"),
        (changed(15, "Pos SZ", "0001"), "Ligne 15, 989, $c, position 00-01 : elle chevauche la position 00"),
        (changed(15, "Pos SZ", "0304"), "Ligne 15, 989, $c, position 03-04 : la position dépasse"),
        (changed(6, "Valeur", "#"), "Ligne 6, 989, 1er indicateur, valeur # : cette ligne figure deux fois"),
        (changed(6, "Valeur", "10"), "Ligne 6, 989, 1er indicateur, valeur 10 : la valeur n’a pas la bonne"),
        (changed(19, "Zone", "Cette zone s'applique aux notices PRE."), "Ligne 19 : « PRE » n’est pas un type"),
        ([*LOCAL_ZONE, ["$z Source NR A A A A A A A A A A A"]], "Ligne 20 : cette ligne de statuts"),
        ([*LOCAL_ZONE, ["", *row("|$z|||Source|NR")]], "Ligne 20, colonne IMP : « NR »"),
        ([*LOCAL_ZONE, row("989||||Autre|R")], "Ligne 20, colonne Zone : cette zone figure deux fois"),
        ([HEADER, *LOCAL_ZONE[3:]], "Ligne 2, colonne Zone : le tableau doit commencer"),
        ([*LOCAL_ZONE[:2], LOCAL_ZONE[4]], "Ligne 3, colonne Valeur : « # » n’a ni indicateur ni position"),
        ([HEADER], "Le tableau n’a aucune zone"),
        (LOCAL_ZONE[1:], "L’en-tête du tableau est introuvable"),
        (" \n", "Le fichier est vide"),
    ],
)
def test_a_bad_cell_is_named_by_row_and_column(content, start):
    assert reasons(content)[0].startswith(start)


def test_every_bad_row_is_named_at_once():
    rows = changed(5, "SON", "X")
    rows[11][-1] = "B"
    assert [reason.partition(" :")[0] for reason in reasons(rows)] == ["Ligne 5, colonne SON", "Ligne 12, colonne SPE"]


def test_the_columns_tell_the_format():
    books = [[*HEADER[:6], "BK"], ["989", "", "", "", "Local", "R", "A"]]
    assert plan(books).format_code == "marc21"
    assert "MARC 21, et non INTERMARC (B)" in reasons(books, format_code="intermarc")[0]
    authorities = text(books).replace("BK", "AUT")
    assert "Choisissez-le" in reasons(authorities)[0]
    assert plan(authorities, format_code="marc21-authority").format_code == "marc21-authority"


def test_importing_over_a_zone_keeps_its_rules_help_and_added_rows(intermarc):
    old = intermarc.zones["753"]
    local = SubfieldRow(code="9", label="Note locale", statuses=dict.fromkeys(TYPES, "F"))
    old = replace(old, subfields=(*old.subfields[:2], local, *old.subfields[2:]))
    rows = [HEADER, row("753||||VARIANTE HISTORIQUE DU TITRE|R", "AAAAAAAAI"), row("|$b|||Ajouts|R", "F")]
    result = plan(rows, formats=shipped_with(old))
    assert result.tables == [with_subfield(old, "b", label="Ajouts", repeatable=True, statuses=local.statuses)]
    assert "$9" in result.notices[0]


def test_a_column_that_the_file_lacks_keeps_its_statuses(intermarc):
    table = imported([[*HEADER[:6], "SON"], ["753", "", "", "", "", "", "F"]])
    assert table == replace(intermarc.zones["753"], statuses=intermarc.zones["753"].statuses | {"SON": "F"})


def test_over_an_inferred_zone_only_the_rows_of_the_file_become_sure():
    guessed = ZoneTable(
        tag="989",
        source="inferred",
        indicators=(IndicatorRow(number=1, partial=True, values=(ValueRow(value="7"),)),),
        subfields=(SubfieldRow(code="z"), SubfieldRow(code="c", positions=(PositionRow(start=0, end=1),))),
    )
    table = imported([["INTERMARC (B) – version 11.0"], *LOCAL_ZONE], formats=shipped_with(guessed))
    assert (table.source, table.indicators[0].partial) == ("published", False)
    assert {each.code: each.source for each in table.subfields} == {"z": "inferred", "a": "", "c": "", "w": ""}
    assert table.indicators[0].by_value["7"].source == "inferred"
    assert [each.name for each in table.by_code["c"].positions] == ["00", "01-02"]
