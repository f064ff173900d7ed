"""The search that chooses a batch's records."""

from django.utils.translation import gettext as _

from catalog.search import Criteria
from catalog.search.queries import parse


def search_in_words(criteria: Criteria) -> str:
    if criteria.ids is not None:
        return _("Autorités cochées") if criteria.authorities else _("Notices cochées")
    words = _("Autorités") if criteria.authorities else _("Notices")
    if criteria.query:
        words = _("%(records)s qui répondent à « %(query)s »") % {"records": words, "query": criteria.query}
    elif criteria == Criteria(authorities=criteria.authorities):
        return _("Toutes les autorités") if criteria.authorities else _("Toutes les notices")
    if criteria != Criteria(criteria.query, criteria.authorities):
        words = _("%(records)s, avec des filtres") % {"records": words}
    return words


def search_fault(criteria: Criteria) -> str:
    """Say why the search may find more records than were meant, as `-zone:22` does, which excludes none."""
    query = parse(criteria.query)
    if query.is_cut:
        return _("Cette recherche est trop longue pour être lue en entier. Raccourcissez-la.")
    if query.unreadable:
        return _("Le terme « %(term)s » n’est pas compris. Corrigez la recherche.") % {"term": query.unreadable[0]}
    return ""
