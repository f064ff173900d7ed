from django import template

from catalog.models import Disagreement

register = template.Library()


@register.simple_tag
def unread_disagreements() -> int:
    return Disagreement.objects.filter(is_read=False).count()
