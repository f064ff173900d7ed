from django import template
from django_tasks_db.models import DBTaskResult

register = template.Library()


@register.simple_tag
def failed_task_count() -> int:
    return DBTaskResult.objects.failed().count()
