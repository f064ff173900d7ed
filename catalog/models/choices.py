"""French names of the values that the tables can hold."""

from django.utils.translation import gettext_lazy as _

from catalog.marc.record import INTERMARC, MARC21
from catalog.marc.tables.rows import CheckDigit, Index, Role, RuleKind, Source, Status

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

RULE_KINDS = {
    RuleKind.SUBFIELD_NEEDS_INDICATOR.value: _("Sous-zone permise seulement avec certaines valeurs d’un indicateur"),
    RuleKind.SUBFIELD_REQUIRED_WITH_ZONE.value: _("Sous-zone obligatoire en présence d’une autre zone"),
    RuleKind.PARALLEL_FORMS.value: _("Sous-zone codée obligatoire dans les formes parallèles"),
    RuleKind.REPEATS_ONLY_AS_PARALLEL.value: _("Zone répétable seulement dans une autre écriture"),
    RuleKind.CHANGE_NEEDS_SUBFIELD.value: _("Sous-zone obligatoire quand la répétition note un changement"),
    RuleKind.ZONE_EXPECTED.value: _("Zone attendue dans chaque notice"),
    RuleKind.NEEDS_ZONE.value: _("Zone qui en appelle une autre"),
    RuleKind.LOADED_ONLY_IN.value: _("Zone réservée à la conversion rétrospective dans certains types de notice"),
    RuleKind.FINAL_PUNCTUATION.value: _("Ponctuation finale"),
}
