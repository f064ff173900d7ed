from django.utils.translation import gettext as _
from django_tasks import task

from catalog.models import Propagation
from catalog.records import propagation
from catalog.work.reporting import titled


def _title(propagation_id: int) -> str:
    if pending := Propagation.objects.filter(pk=propagation_id).first():
        return _("Report de « %(title)s » dans les notices liées") % {"title": pending.authority.title}
    return _("Report d’une modification dans les notices liées")


@task
@titled(_title)
def propagate_heading(propagation_id: int) -> None:
    propagation.run(propagation_id)
