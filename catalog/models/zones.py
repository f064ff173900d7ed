"""The rows of the zone tables. `catalog.marc.tables.rows` says what each field means."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models import choices
from catalog.models.formats import Format


class TableRow(models.Model):
    label = models.TextField(_("libellé"), blank=True)
    statuses = models.JSONField(_("statut par type de document"), default=dict, blank=True)
    source = models.CharField(_("origine"), max_length=20, choices=choices.SOURCES, blank=True)
    obsolete = models.BooleanField(_("périmé"), default=False)

    class Meta:
        abstract = True


class CodedTableRow(TableRow):
    repeatable = models.BooleanField(_("répétable"), null=True, blank=True)
    length = models.PositiveSmallIntegerField(_("longueur fixe"), null=True, blank=True)
    filler = models.CharField(_("caractère de remplissage"), max_length=1, default=" ")

    class Meta:
        abstract = True


class ChoiceTableRow(TableRow):
    partial = models.BooleanField(_("liste de valeurs incomplète"), default=False)
    default = models.TextField(_("valeur par défaut"), blank=True)

    class Meta:
        abstract = True


class ZoneDefinition(CodedTableRow):
    format = models.ForeignKey(Format, models.CASCADE, verbose_name=_("format"))
    tag = models.CharField(_("étiquette"), max_length=3)
    help = models.TextField(_("aide"), blank=True)
    record_types = models.JSONField(_("types de notice"), default=list, blank=True)
    documented_for = models.JSONField(_("types de document dont le manuel a été lu"), default=list, blank=True)
    isbd_rows = models.JSONField(_("affichage ISBD"), default=list, blank=True)
    usual_rows = models.JSONField(_("usages"), default=list, blank=True)
    system = models.BooleanField(_("gérée par le logiciel"), default=False)
    indexed_as = models.CharField(_("index"), max_length=10, choices=choices.INDEXES, blank=True)
    indexed_subfields = models.CharField(_("sous-zones indexées"), max_length=64, blank=True)
    unsearchable = models.BooleanField(_("mots introuvables"), default=False)
    nonfiling_indicator = models.PositiveSmallIntegerField(
        _("indicateur des caractères à ignorer au classement"), choices=choices.INDICATORS, null=True, blank=True
    )
    transferred = models.BooleanField(_("transférée d’une autorité"), default=False)
    link_type = models.CharField(_("type de l’autorité liée"), max_length=10, blank=True)
    link_subfield = models.CharField(_("sous-zone du lien"), max_length=1, blank=True)
    transferred_subfields = models.CharField(_("sous-zones transférées"), max_length=64, blank=True)
    transferred_indicator = models.PositiveSmallIntegerField(
        _("indicateur transféré"), choices=choices.INDICATORS, null=True, blank=True
    )
    link_kind = models.CharField(_("nature du lien"), max_length=20, blank=True)
    link_rows = models.JSONField(_("lignes du lien"), default=list, blank=True)
    refused_usage = models.CharField(_("emplois refusés"), max_length=64, blank=True)

    class Meta:
        ordering = ["format", "tag"]
        constraints = [models.UniqueConstraint(fields=["format", "tag"], name="tag_once_in_format")]
        verbose_name = _("zone")
        verbose_name_plural = _("zones")

    def __str__(self) -> str:
        return f"{self.tag} {self.label}"


class IndicatorDefinition(ChoiceTableRow):
    zone = models.ForeignKey(ZoneDefinition, models.CASCADE, related_name="indicators")
    number = models.PositiveSmallIntegerField(_("indicateur"), choices=choices.INDICATORS)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["zone", "number"], name="indicator_once_in_zone")]


class IndicatorValue(TableRow):
    indicator = models.ForeignKey(IndicatorDefinition, models.CASCADE, related_name="values")
    value = models.CharField(_("valeur"), max_length=1)

    class Meta:
        ordering = ["id"]


class SubfieldDefinition(CodedTableRow):
    zone = models.ForeignKey(ZoneDefinition, models.CASCADE, related_name="subfields")
    code = models.CharField(_("code"), max_length=1)
    positions_from = models.CharField(_("positions de la zone de référence"), max_length=3, blank=True)
    code_list = models.CharField(_("liste de codes"), max_length=50, blank=True)
    check_digit = models.CharField(_("clé de contrôle"), max_length=10, choices=choices.CHECK_DIGITS, blank=True)
    indexed_as = models.CharField(_("index"), max_length=10, choices=choices.INDEXES, blank=True)
    punctuation = models.TextField(_("ponctuation"), blank=True)
    follows = models.TextField(_("après les sous-zones"), blank=True)
    punctuation_following = models.TextField(_("ponctuation après ces sous-zones"), blank=True)
    default = models.TextField(_("valeur par défaut"), blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["zone", "code"], name="subfield_once_in_zone")]


class PositionDefinition(ChoiceTableRow):
    """A position of a subfield or, with no subfield, of the control zone itself."""

    zone = models.ForeignKey(ZoneDefinition, models.CASCADE, related_name="positions")
    subfield = models.ForeignKey(SubfieldDefinition, models.CASCADE, related_name="positions", null=True, blank=True)
    start = models.PositiveSmallIntegerField(_("début"))
    end = models.PositiveSmallIntegerField(_("fin"))
    code_list = models.CharField(_("liste de codes"), max_length=50, blank=True)
    role = models.CharField(_("rôle"), max_length=20, blank=True)
    transferred_only = models.BooleanField(_("réservée aux zones transférées"), default=False)

    class Meta:
        ordering = ["id"]


class PositionValue(TableRow):
    position = models.ForeignKey(PositionDefinition, models.CASCADE, related_name="values")
    value = models.TextField(_("valeur"))

    class Meta:
        ordering = ["id"]


class Rule(models.Model):
    zone = models.ForeignKey(ZoneDefinition, models.CASCADE, related_name="rules")
    kind = models.CharField(_("règle"), max_length=40)
    subfield = models.CharField(_("sous-zone"), max_length=1, blank=True)
    indicator = models.PositiveSmallIntegerField(_("indicateur"), choices=choices.INDICATORS, null=True, blank=True)
    position = models.CharField(_("position"), max_length=7, blank=True)
    values = models.JSONField(_("valeurs"), default=list, blank=True)
    other_tag = models.CharField(_("autre zone"), max_length=3, blank=True)
    options = models.JSONField(_("réglages"), default=dict, blank=True)
    severity = models.CharField(_("gravité"), max_length=10, choices=choices.SEVERITIES, default="error")
    source = models.CharField(_("origine"), max_length=20, choices=choices.SOURCES, blank=True)

    class Meta:
        ordering = ["id"]
