import re

from django.contrib.auth.models import User
from playwright.sync_api import expect

from editor.accounts import first_account
from editor.accounts.models import ApiToken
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


def fill_in_sign_in(page, name, password=PASSWORD):
    page.get_by_label("Nom d’utilisateur").fill(name)
    page.get_by_label("Mot de passe").fill(password)
    page.get_by_role("button", name="Se connecter").click()


def test_signing_in_switching_language_and_signing_out(page, reader, axe):
    page.goto("/accounts/tokens/")
    fill_in_sign_in(page, "reader", "faux")
    expect(page.get_by_text("est incorrect")).to_be_visible()
    axe(page)
    fill_in_sign_in(page, "reader")
    expect(page.get_by_role("heading", name="Jetons d’API")).to_be_visible()
    for language, code in [("English", "en"), ("Français", "fr")]:
        page.locator(".site-account summary").click()
        page.get_by_role("button", name=language).click()
        expect(page.locator("html")).to_have_attribute("lang", code)
    expect(page).to_have_url(re.compile("/accounts/tokens/$"))
    page.locator(".site-account summary").click()
    page.get_by_role("button", name="Se déconnecter").click()
    expect(page.get_by_role("heading", name="Connexion")).to_be_visible()


def test_a_form_left_open_still_works_after_signing_in_again_in_another_tab(page, sign_in, reader, axe):
    sign_in(page, reader)
    page.goto("/accounts/tokens/")
    page.get_by_label("Nom du jeton").fill("moisson")
    page.context.clear_cookies()
    other_tab = page.context.new_page()
    other_tab.goto("/accounts/password/")
    fill_in_sign_in(other_tab, "reader")
    other_tab.wait_for_url("**/accounts/password/")
    page.get_by_role("button", name="Créer un jeton").click()
    assert ApiToken.bearer_of(page.get_by_label("Copiez ce jeton").input_value()) == reader
    axe(page)


def test_an_administrator_makes_an_account(page, sign_in, administrator):
    sign_in(page, administrator)
    page.goto("/accounts/password/")
    page.locator(".site-account summary").click()
    page.get_by_role("link", name="Comptes et rôles").click()
    page.locator(".object-tools .addlink").click()
    page.get_by_label("Nom d’utilisateur").fill("collègue")
    page.get_by_label("Lecteur").check()
    page.locator("[name=password1]").fill(PASSWORD)
    page.locator("[name=password2]").fill(PASSWORD)
    page.get_by_role("button", name="Enregistrer", exact=True).click()
    expect(page.get_by_role("row").filter(has_text="collègue")).to_contain_text("Lecteur")


def test_a_file_over_the_limit_is_refused_when_it_is_chosen(page, sign_in, cataloguer, settings):
    settings.MAX_UPLOAD_SIZE = 2**20
    sign_in(page, cataloguer)
    page.goto("/imports/")
    field = page.locator("input[type=file]")
    field.set_input_files({"name": "gros.mrc", "mimeType": "application/marc", "buffer": b"0" * 2**21})
    assert "dépasser 1 Mo" in field.evaluate("field => field.validationMessage")
