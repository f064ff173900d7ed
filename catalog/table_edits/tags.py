"""The tags that a zone may be given. Records are read more leniently: they keep whatever tag they came with."""

from django.utils.translation import gettext as _

from catalog.marc.record import GUIDE_TAG

_GUIDE_ALIASES = ("000", GUIDE_TAG.lower())


def tag_fault(tag: str) -> str:
    """Say why three digits or letters are still not a MARC tag. The answer is empty if they are one."""
    if tag in _GUIDE_ALIASES:
        return _("« %(tag)s » désigne le Guide, et non une zone. Pour le Guide, écrivez LDR.") % {"tag": tag}
    if tag not in (tag.upper(), tag.lower()):
        message = _("« %(tag)s » n’est pas une étiquette : ses lettres sont toutes majuscules ou toutes minuscules.")
        return message % {"tag": tag}
    return ""
