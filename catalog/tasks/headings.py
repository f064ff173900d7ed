from django_tasks import task

from catalog.records import propagation


@task
def propagate_heading(propagation_id: int) -> None:
    propagation.run(propagation_id)
