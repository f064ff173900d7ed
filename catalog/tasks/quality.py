from django.utils.translation import gettext_lazy as _
from django_tasks import task

from catalog.quality.surveys import run_survey
from catalog.work.reporting import titled


@task
@titled(_("Contrôle de la qualité du catalogue"))
def survey_catalogue(survey_id: int) -> None:
    run_survey(survey_id)
