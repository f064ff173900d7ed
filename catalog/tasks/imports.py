from django.utils.translation import gettext as _
from django_tasks import task

from catalog.imports.working import work_on
from catalog.models import ImportBatch
from catalog.work.reporting import titled


def _title(batch_id: int) -> str:
    if batch := ImportBatch.objects.filter(pk=batch_id).first():
        return _("Lecture, import ou annulation du fichier « %(name)s »") % {"name": batch.file_name}
    return _("Lecture d’un fichier abandonné depuis")


@task
@titled(_title)
def work_on_import(batch_id: int) -> None:
    work_on(batch_id)
