from django_tasks import task

from catalog.imports.working import work_on


@task
def work_on_import(batch_id: int) -> None:
    work_on(batch_id)
