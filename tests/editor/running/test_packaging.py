"""The `bordereau` command as pip installs it, far from the checkout. Dependencies are borrowed: no network is used."""

import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tests.conftest import PASSWORD
from tests.installation import ROOT, Installation, Visitor

SOURCES = ["catalog", "editor", "fixtures", "locale", "static", "templates"]
OFFLINE = [
    "--quiet",
    "--no-deps",
    "--no-index",
    "--no-build-isolation",
    "--no-cache-dir",
    "--disable-pip-version-check",
]


def run(*command, **options):
    subprocess.run(command, check=True, **options)


def copy_of_the_project(folder):
    for name in SOURCES:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "requirements.txt", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def wheel(project):
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir", project / "dist", project)
    return next((project / "dist").glob("*.whl"))


def git_url(project):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for arguments in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message", "Copy"]):
        run(*git, *arguments, cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("requirement", [wheel, git_url])
def test_an_installed_command_serves_pages_static_files_and_tables(tmp_path, requirement):
    project, home = copy_of_the_project(tmp_path / "project"), tmp_path / "venv"
    venv.create(home, symlinks=True)
    # A path in a .pth file brings its packages, but not its own .pth files, one of which leads to the checkout.
    (next(home.glob("lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    run(home / "bin" / "python", "-m", "pip", "install", *OFFLINE, "--ignore-installed", requirement(project))
    shutil.rmtree(project)

    installation, visitor = Installation(tmp_path / "elsewhere", [home / "bin" / "bordereau"]), Visitor()
    assert str(home) in installation.run("shell", "--command", "import catalog; print(catalog.__file__)")
    with installation.serving() as server:
        visitor.submit(server.link, username="première", password1=PASSWORD, password2=PASSWORD)
        assert "Variante historique du titre" in visitor.get(f"{server.url}/reference/intermarc/753/")[1]
        assert "/static/help/subject.webp" in visitor.get(f"{server.url}/help/subjects/")[1]
        for path in ("css/site.css", "help/subject.webp", "admin/css/base.css", "openapi.yaml"):
            assert visitor.get(f"{server.url}/static/{path}")[0] == 200
        assert visitor.get(server.link)[0] == 404
