"""Formats, their document and record types, and the code lists that they share."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.marc.record import FAMILY_LABELS
from catalog.marc.tables.guide import GuidePattern
from catalog.models import choices


def validate_guide_pattern(text: str) -> None:
    try:
        GuidePattern.parse(text)
    except ValueError as error:
        message = _("« %(word)s » n’est pas compris. Écrivez une position de 00 à 23 et son code, par exemple 22=a.")
        raise ValidationError(message, params={"word": str(error)}) from error


class TablesVersion(models.Model):
    """One row, rewritten by every edit of a table, so that each process knows when to compile the tables again."""

    token = models.CharField(max_length=32)


class Format(models.Model):
    code = models.SlugField(_("code"), primary_key=True)
    label = models.CharField(_("libellé"), max_length=100)
    family = models.CharField(_("famille"), max_length=20, choices=FAMILY_LABELS)
    is_authority = models.BooleanField(_("format d’autorités"), default=False)
    new_guide = models.CharField(_("Guide d’une nouvelle notice"), max_length=24)
    title_tag = models.CharField(_("zone du titre"), max_length=3, blank=True)
    unlinkable_guide = models.CharField(
        _("Guide des autorités à ne pas lier"), max_length=100, blank=True, validators=[validate_guide_pattern]
    )

    class Meta:
        ordering = ["code"]
        verbose_name = _("format")
        verbose_name_plural = _("formats")

    def __str__(self) -> str:
        return self.label


class GuideType(models.Model):
    format = models.ForeignKey(Format, models.CASCADE, verbose_name=_("format"))
    code = models.SlugField(_("code"), max_length=10)
    label = models.CharField(_("libellé"), max_length=100)
    guide_codes = models.CharField(
        _("codes du Guide"),
        max_length=100,
        blank=True,
        validators=[validate_guide_pattern],
        help_text=_(
            "Par exemple « 07=1 08=s ». # est un blanc. Si une position a plusieurs codes, le premier est écrit."
        ),
    )
    provisional = models.BooleanField(
        _("codes provisoires"), default=False, help_text=_("Aucune source ne confirme ces codes du Guide.")
    )
    order = models.PositiveIntegerField(_("rang"), default=0)

    class Meta:
        abstract = True
        ordering = ["format", "order", "id"]
        constraints = [models.UniqueConstraint(fields=["format", "code"], name="%(class)s_code")]

    def __str__(self) -> str:
        return f"{self.code} {self.label}"


class DocumentType(GuideType):
    class Meta(GuideType.Meta):
        verbose_name = _("type de document")
        verbose_name_plural = _("types de document")


class RecordType(GuideType):
    heading_tag = models.CharField(_("zone de la vedette"), max_length=3, blank=True)
    variant_tag = models.CharField(_("zone des formes rejetées"), max_length=3, blank=True)
    is_part = models.BooleanField(_("sous-notice"), default=False)

    class Meta(GuideType.Meta):
        verbose_name = _("type de notice")
        verbose_name_plural = _("types de notice")


class CodeList(models.Model):
    name = models.SlugField(_("nom"), primary_key=True)
    label = models.CharField(_("libellé"), max_length=100)
    partial = models.BooleanField(
        _("liste incomplète"), default=True, help_text=_("Un code absent de la liste ne vaut qu’un avertissement.")
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("liste de codes")
        verbose_name_plural = _("listes de codes")

    def __str__(self) -> str:
        return self.label


class Code(models.Model):
    code_list = models.ForeignKey(CodeList, models.CASCADE, verbose_name=_("liste de codes"))
    code = models.CharField(_("code"), max_length=100)
    label = models.TextField(_("libellé"))
    source = models.CharField(_("origine"), max_length=20, choices=choices.SOURCES, blank=True)
    equivalent = models.CharField(_("code international"), max_length=20, blank=True)
    order = models.PositiveIntegerField(_("rang"), default=0)

    class Meta:
        ordering = ["code_list", "order", "id"]
        constraints = [models.UniqueConstraint(fields=["code_list", "code"], name="code_once_in_list")]
        verbose_name = _("code")
        verbose_name_plural = _("codes")

    def __str__(self) -> str:
        return f"{self.code} {self.label}"
