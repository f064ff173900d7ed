"""French names of the values that the tables can hold."""

from django.utils.translation import gettext_lazy as _

from catalog.marc.record import INTERMARC, MARC21
from catalog.marc.tables.rows import CheckDigit, Index, Role, Source, Status

FAMILIES = {INTERMARC: "INTERMARC", MARC21: "MARC 21"}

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
    Role.LANGUAGE.value: _("Langue"),
    Role.SCRIPT.value: _("Écriture"),
    Role.TRANSLITERATION.value: _("Translittération"),
}

INDEXES = {Index.TITLE.value: _("Titres"), Index.NAME.value: _("Noms"), Index.NUMBER.value: _("Numéros")}

CHECK_DIGITS = {CheckDigit.ISSN.value: "ISSN", CheckDigit.ISBN.value: "ISBN"}

INDICATORS = {1: _("1er indicateur"), 2: _("2e indicateur")}

SEVERITIES = {"error": _("Erreur"), "warning": _("Avertissement"), "note": _("Remarque")}
