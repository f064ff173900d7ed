from django.utils.translation import gettext as _
from django_tasks import task

from catalog.batches.running import work_on
from catalog.work.reporting import titled


@task
@titled(lambda batch_id: _("Modification par lot n° %(number)d, ou son annulation") % {"number": batch_id})
def work_on_batch(batch_id: int) -> None:
    work_on(batch_id)
