"""The French guide: what it says can be done, and it can be read."""

from playwright.sync_api import expect

from editor.help import TASKS
from tests.screenshots import PICTURES, take_pictures


def test_each_task_can_be_done_as_the_guide_says(page, tmp_path):
    take_pictures(page, tmp_path / "site", tmp_path)
    assert {each.name for each in tmp_path.glob("*.webp")} == {each.name for each in PICTURES.iterdir()}


def test_the_pages_are_accessible_and_their_pictures_load(page, sign_in, reader, axe):
    sign_in(page, reader)
    page.goto("/")
    page.get_by_role("link", name="Mode d’emploi").press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Mode d’emploi")
    axe(page)
    for task in TASKS:
        page.get_by_role("link", name=task.title).first.press("Enter")
        expect(page.get_by_role("heading", level=1)).to_have_text(task.title)
        page.wait_for_load_state()
        assert min(page.locator("article img").evaluate_all("images => images.map(each => each.naturalWidth)")) > 0
        axe(page)
