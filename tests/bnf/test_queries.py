import pytest

from catalog.bnf import queries

ARK = 'bib.persistentid any "ark:/12148/cb34449907h"'


@pytest.mark.parametrize(
    ("text", "query"),
    [
        ("Revue de l’Agenais", 'bib.title all "Revue de l’Agenais"'),
        ("L'|E\u0301té", 'bib.title all "L\'Été"'),
        ('Que "sais-je" ?\\\x00\n', 'bib.title all "Que sais-je"'),
        ("1984", 'bib.title all "1984"'),
        ("0035-1288", 'bib.issn adj "0035-1288"'),
        (" issn : 0035 1288 ", 'bib.issn adj "0035-1288"'),
        ("2434\u2011561x", 'bib.issn adj "2434-561X"'),
        ("cb34449907h", ARK),
        ("ark:/12148/cb34449907h", ARK),
        ("https://catalogue.bnf.fr/ark:/12148/cb34449907h.public", ARK),
    ],
)
def test_the_shape_of_the_text_picks_the_index(text, query):
    assert queries.by_anything(text) == query


@pytest.mark.parametrize(
    ("text", "cause"), [("0035-1289", "ISSN valide"), ("ark:/12148/bpt6k5619759j", "ARK"), ('" * "', "un mot")]
)
def test_what_cannot_be_a_query_is_explained(text, cause):
    with pytest.raises(ValueError, match=cause):
        queries.by_anything(text)


@pytest.mark.parametrize(
    ("text", "clause"),
    [
        ("Buda musique", 'aut.accesspoint all "Buda musique"'),
        ("13887425", 'aut.recordid any "13887425"'),
        ("FRBNF167338152", 'aut.recordid any "16733815"'),
        ("cb16733815s", 'aut.persistentid any "ark:/12148/cb16733815s"'),
    ],
)
def test_authorities_of_one_type_and_any_status(text, clause):
    expected = f'(aut.type any "org") and ({clause}) and (aut.status any "validated sparse")'
    assert queries.for_authorities(text, "ORG") == expected
