from django_tasks import task

from catalog.quality.surveys import run_survey


@task
def survey_catalogue(survey_id: int) -> None:
    run_survey(survey_id)
