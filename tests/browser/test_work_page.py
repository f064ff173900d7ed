from django_tasks_db.models import DBTaskResult
from playwright.sync_api import expect

from catalog.work import attempts
from catalog.work.queue import schedule
from editor.running import worker


def test_failed_work_is_retried_by_keyboard_and_the_page_follows_it(page, sign_in, administrator, axe, no_worker):
    schedule("tables.follow_tables", "intermarc", None)
    for _attempt in range(attempts.MAX_ATTEMPTS):
        attempts.give_back(attempts.claim_next("worker-1"))
    schedule("tables.follow_tables", "marc21", None)
    sign_in(page, administrator)
    page.goto("/admin/")
    page.get_by_role("link", name="1 travail en arrière-plan a échoué").press("Enter")
    expect(page.get_by_role("row").filter(has_text="En échec")).to_contain_text("Le travail a été coupé")
    axe(page)
    page.get_by_role("button", name="Relancer").press("Enter")
    expect(page.get_by_text("1 travail relancé.")).to_be_visible()
    worker.work(until_idle=True)
    expect(page.get_by_text("Aucun travail n’est en attente")).to_be_visible()
    assert DBTaskResult.objects.successful().count() == 2
    axe(page)
