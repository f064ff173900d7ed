"""French names of the values that the tables can hold."""

from django.utils.translation import gettext_lazy as _

from catalog.marc.tables.isbd_rows import Area
from catalog.marc.tables.link_rows import LinkKind, LinkRole
from catalog.marc.tables.rows import CheckDigit, Index, Role, Source, Status

STATUSES = {
    Status.REQUIRED.value: _("Obligatoire"),
    Status.APPLICABLE.value: _("Applicable"),
    Status.OPTIONAL.value: _("Facultatif"),
    Status.LOADED.value: _("Chargement"),
    Status.FORBIDDEN.value: _("Interdit"),
}

SOURCES = {
    Source.PUBLISHED.value: _("Tableau publié"),
    Source.DOCUMENTED.value: _("Documentée"),
    Source.INFERRED.value: _("Déduite, non confirmée"),
    Source.LOCAL.value: _("Locale"),
}

ROLES = {
    Role.COMPUTED.value: _("Calculée par le logiciel"),
    Role.RECORD_STATUS.value: _("État de la notice"),
    Role.CREATION_DATE.value: _("Date de création"),
    Role.LAST_CHANGE.value: _("Date et heure de la dernière modification"),
    Role.LANGUAGE.value: _("Langue"),
    Role.SCRIPT.value: _("Écriture"),
    Role.TRANSLITERATION.value: _("Translittération"),
    Role.DATE_KIND.value: _("Type de date"),
    Role.FIRST_DATE.value: _("Première date"),
    Role.LAST_DATE.value: _("Dernière date"),
    Role.ISSN_CENTRE.value: _("Centre ISSN"),
    Role.USAGE.value: _("Emploi de l’autorité"),
}

LINK_KINDS = {
    "": _("Vedette d’une autorité"),
    LinkKind.SUBJECT.value: _("Sujet"),
    LinkKind.SEE_ALSO.value: _("Renvoi vers une autorité"),
    LinkKind.RECORD.value: _("Autre notice"),
    LinkKind.MEMBER.value: _("Collection ou ensemble"),
    LinkKind.EARLIER.value: _("Titre précédent"),
    LinkKind.LATER.value: _("Titre suivant"),
    LinkKind.MERGING.value: _("Titre avec lequel il fusionne"),
}

LINK_ROLES = {
    LinkRole.TARGET.value: _("Cible permise"),
    LinkRole.SUBDIVISION.value: _("Subdivision permise"),
    LinkRole.RECIPROCAL.value: _("Lien réciproque"),
    LinkRole.COPY.value: _("Recopie dans les liens vers cette notice"),
    LinkRole.HEADING_TAG.value: _("Sous-zone pour l’étiquette de la vedette"),
    LinkRole.VOLUME_NUMBER.value: _("Classement des volumes"),
    LinkRole.LEFT_BEHIND.value: _("Non repris par un nouveau titre"),
    LinkRole.CLOSING.value: _("Dernier numéro de l’ancien titre"),
    LinkRole.OWN_NUMBER.value: _("ISBN ou ISSN du document"),
    LinkRole.SOURCE.value: _("Numéro de la notice source"),
}

INDEXES = {
    Index.TITLE.value: _("Titres"),
    Index.NAME.value: _("Noms"),
    Index.SUBJECT.value: _("Sujets"),
    Index.PUBLISHER.value: _("Éditeurs"),
    Index.SERIES.value: _("Collections"),
    Index.NOTE.value: _("Notes"),
    Index.NUMBER.value: _("Numéros"),
    Index.YEAR.value: _("Date de publication"),
    Index.LANGUAGE.value: _("Codes de langue"),
    Index.OTHER.value: _("Lieux, dates et autres mots"),
    Index.LINKED.value: _("Comme la zone liée"),
}

CHECK_DIGITS = {kind.value: kind.name for kind in CheckDigit}

INDICATORS = {1: _("1er indicateur"), 2: _("2e indicateur")}

SEVERITIES = {"error": _("Erreur"), "warning": _("Avertissement"), "note": _("Remarque")}
ISBD_AREAS = {
    Area.TITLE.value: _("Titre et mention de responsabilité, ou vedette"),
    Area.EDITION.value: _("Édition"),
    Area.MATERIAL.value: _("Données propres au type de ressource"),
    Area.PUBLICATION.value: _("Adresse bibliographique"),
    Area.PHYSICAL.value: _("Description matérielle"),
    Area.SERIES.value: _("Collection"),
    Area.NOTES.value: _("Notes"),
    Area.IDENTIFIERS.value: _("Identifiants et modalités d’acquisition"),
}
