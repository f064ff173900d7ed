import os
import time
from pathlib import Path

from django_tasks import task

from tests.installation import PATIENCE_SECONDS


@task
def hang_the_first_time(mark):
    """Leaves the id of its process in the file `mark`."""
    if not Path(mark).exists():
        Path(mark).write_text(str(os.getpid()))
        time.sleep(PATIENCE_SECONDS)
