"""The pages of the search that `growth` times."""

from tests.benchmarks import samples

SEARCHES = {
    "a common word": {"q": "de"},
    "a common word, by title": {"q": "de", "sort": "title"},
    "a common word, by last change": {"q": "de", "sort": "changed"},
    "a common word, by year": {"q": "de", "sort": "year"},
    "a common word, by author": {"q": "de", "sort": "author"},
    "a common word, with errors": {"q": "de", "errors": "1"},
    "two common words": {"q": "de la"},
    "a truncated common word": {"q": "fran*"},
    "a word of one record in 300": {"q": "neige"},
    "a word of one record in 300, by title": {"q": "neige", "sort": "title"},
    "a rare word": {"q": "issoudun"},
    "a rare and a common word": {"q": "issoudun catalogue"},
    "one record’s number": {"q": samples.number_of(7)},
    "nothing: the whole list and its facets": {},
    **{
        query: {"q": query}
        for query in (
            *("titre:de", "auteur:jean", "sujet:france", "editeur:de", "collection:de", "note:bibliogr"),
            *(f"numero:{samples.number_of(7)}", "annee:2002", "annee:1851-1999", "langue:fre", "zone:730"),
            *("260$a:paris", "245/1:1", "-zone:022", "de -sujet:france"),
        )
    },
}
LISTS = {
    "titles from a letter": ("/records/browse/", {"from": "m"}),
    "titles backwards": ("/records/browse/", {"from": "m", "back": "1"}),
    "headings from a letter": ("/authorities/browse/", {"from": "m"}),
}
PAGED = {
    "the whole list": {},
    "the whole list by title": {"sort": "title"},
    "the whole list by author": {"sort": "author"},
    "a common word": {"q": "de"},
    "a common word by title": {"q": "de", "sort": "title"},
}
ODD = {
    "every letter truncated": " ".join(f"{letter}*" for letter in "abcdefghijklmnopqrstuvwxyz"),
    "300 exclusions": " ".join(f"-zone:{tag}" for tag in range(300, 600)),
    "100 spans of years": "annee:" + ",".join(f"{year}-9998" for year in range(1, 101)),
    "5,000 words": " ".join(f"de{number}" for number in range(5_000)),
}
