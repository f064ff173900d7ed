"""Why a search may not find what was meant."""

from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.search.finding import Criteria
from catalog.search.indexing import is_reindexing
from catalog.search.queries import MINUS_SIGNS, parse

_TERMS_NAMED = 3


def remarks_on(criteria: Criteria) -> list[str]:
    query, remarks = parse(criteria.query), []
    if is_reindexing():
        remarks.append(
            _("La réindexation du catalogue n’est pas terminée : résultats, décomptes et tris peuvent être incomplets.")
        )
    if query.is_cut:
        remarks.append(_("Cette requête est trop longue : une partie de ses termes est ignorée."))
    for term in query.unreadable[:_TERMS_NAMED]:
        message = (
            _("Le terme « %(term)s » n’est pas compris : il n’exclut aucune notice.")
            if term[0] in MINUS_SIGNS
            else _("Le terme « %(term)s » n’est pas compris : aucune notice n’y répond.")
        )
        remarks.append(message % {"term": term[:60]})
    for definitions in current_formats().values() if query.tags_read else ():
        if definitions.is_authority == criteria.authorities and criteria.family in ("", definitions.family):
            tables = filter(None, map(definitions.zones.get, dict.fromkeys(query.tags_read)))
            message = _("Les mots de la zone %(tag)s (%(format)s) ne se cherchent pas ; zone:%(tag)s la trouve.")
            remarks += [
                message % {"tag": table.tag, "format": definitions.label}
                for table in tables
                if table.unsearchable and not table.indexed_as
            ]
    return remarks
