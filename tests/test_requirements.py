"""requirements.txt lists what the product uses, and nothing else."""

import ast
import sys
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from editor import settings
from tests.installation import ROOT

LOADED_BY_DJANGO = {"psycopg"}
FOR_TYPE_CHECKING = {"_typeshed", "django_stubs_ext"}


def imported_packages():
    names = [*settings.INSTALLED_APPS, *settings.MIDDLEWARE]
    for path in [*ROOT.glob("catalog/**/*.py"), *ROOT.glob("editor/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and not node.level:
                names.append(node.module)
    return (
        {name.partition(".")[0] for name in names} - sys.stdlib_module_names - {"catalog", "editor"} - FOR_TYPE_CHECKING
    )


def test_every_package_that_is_imported_is_listed_and_no_other():
    distributions = packages_distributions()
    used = {canonicalize_name(distributions[name][0]) for name in imported_packages() | LOADED_BY_DJANGO}
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    assert used == {canonicalize_name(Requirement(line).name) for line in lines if line and not line.startswith("#")}
