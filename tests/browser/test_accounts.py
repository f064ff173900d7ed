from django.contrib.auth.models import User
from playwright.sync_api import expect

from editor.accounts import first_account
from tests.conftest import PASSWORD


def test_first_account_is_made_through_the_link(page, axe):
    page.goto(first_account.link_path())
    axe(page)
    page.get_by_label("Nom d’utilisateur").fill("première")
    page.locator("[name=password1]").fill(PASSWORD)
    page.locator("[name=password2]").fill(PASSWORD)
    page.get_by_role("button", name="Créer le compte").click()
    expect(page.get_by_role("link", name="Administration")).to_be_visible()
    assert User.objects.get().is_superuser


def test_site_bar_fits_one_line(page, sign_in, administrator, axe):
    administrator.username = "un-nom-de-compte-vraiment-long@example.org"
    administrator.save()
    sign_in(page, administrator)
    page.goto("/accounts/password/")
    assert page.locator(".site-bar").bounding_box()["height"] < 45
    page.locator(".site-account summary").click()
    axe(page)
