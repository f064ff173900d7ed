from django_tasks import task

from catalog.models import Survey
from catalog.quality import run_survey, running_survey


@task
def survey_catalogue(survey_id: int) -> None:
    run_survey(survey_id)


def request_survey() -> None:
    """Start one, unless one is under way."""
    if running_survey() is None:
        Survey.objects.filter(finished_at__isnull=True).delete()
        survey_catalogue.enqueue(Survey.objects.create().pk)
