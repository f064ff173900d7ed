from django.utils.translation import gettext as _
from django_tasks import task

from catalog.duplicates.undoing import undo_steps
from catalog.work.reporting import titled


@task
@titled(lambda merge_id: _("Annulation d’une fusion"))
def undo_merge(merge_id: int) -> None:
    undo_steps(merge_id)
