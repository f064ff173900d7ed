from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.db.models import F
from django.test import Client

from editor.access import Role, role_of
from editor.accounts import first_account
from editor.accounts.models import ApiToken
from tests.conftest import PASSWORD

pytestmark = pytest.mark.usefixtures("tables")

NEW_ACCOUNT = {"username": "nouvelle", "password1": PASSWORD, "password2": PASSWORD}


def sign_in(name, password=PASSWORD, **options):
    return Client().post("/accounts/login/", {"username": name, "password": password}, **options)


def lock_out(name):
    return [sign_in(name, "faux").status_code for _ in range(5)]


def test_the_first_account_link_works_once(client):
    assert "console" in client.get("/accounts/login/").text
    assert client.post("/accounts/first/deviné/", NEW_ACCOUNT).status_code == 404
    assert client.post(first_account.link_path(), NEW_ACCOUNT).status_code == 302
    assert client.get("/admin/").status_code == 200
    assert Client().post(first_account.link_path(), NEW_ACCOUNT | {"username": "autre"}).status_code == 404
    assert [(user.username, role_of(user)) for user in User.objects.all()] == [("nouvelle", Role.ADMINISTRATOR)]
    assert first_account.link_path() not in Client().get("/accounts/login/").text


def test_a_weak_first_password_is_refused(client):
    response = client.post(first_account.link_path(), NEW_ACCOUNT | {"password1": "1234", "password2": "1234"})
    assert "trop court" in response.text
    assert not User.objects.exists()


def test_signing_in_leads_back_to_the_page_but_never_off_the_site(cataloguer):
    assert sign_in("cataloguer", query_params={"next": "/records/?q=revue"}).url == "/records/?q=revue"
    assert sign_in("cataloguer", query_params={"next": "https://example.org/"}).url == "/"


def test_five_failures_suspend_that_name_from_that_address_for_a_while(cataloguer, reader):
    assert lock_out("cataloguer") == [200, 200, 200, 200, 429]
    refused = sign_in("cataloguer")
    assert (refused.status_code, "15 minutes" in refused.text) == (429, True)
    assert sign_in("reader").status_code == 302
    assert sign_in("cataloguer", REMOTE_ADDR="127.0.0.2").status_code == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in("cataloguer").status_code == 302


@pytest.mark.parametrize("name", ["x" * 300, "a\x00b", ""], ids=["long", "nul", "empty"])
def test_any_name_gets_the_form_back(name):
    assert sign_in(name).status_code == 200


def test_an_administrator_unlocks_an_account(client, administrator, cataloguer):
    lock_out("cataloguer")
    client.force_login(administrator)
    client.post("/admin/auth/user/", {"action": "unlock", "_selected_action": cataloguer.pk})
    assert sign_in("cataloguer").status_code == 302


@pytest.mark.parametrize("role", Role)
def test_an_administrator_makes_an_account_with_a_role_in_one_step(client, administrator, role):
    client.force_login(administrator)
    assert client.post("/admin/auth/user/add/", NEW_ACCOUNT | {"role": role.value}).url == "/admin/auth/user/"
    assert role_of(User.objects.get(username="nouvelle")) == role
    assert sign_in("nouvelle").status_code == 302


def test_a_role_changes_at_once_and_a_closed_account_is_signed_out(client, administrator, make_user):
    colleague, browser = make_user("collègue", Role.ADMINISTRATOR), Client()
    browser.force_login(colleague)
    client.force_login(administrator)
    change, fields = f"/admin/auth/user/{colleague.pk}/change/", {"username": "collègue", "role": Role.READER.value}
    assert client.get(change).context["adminform"].form["role"].value() == Role.ADMINISTRATOR
    client.post(change, fields | {"is_active": "on"})
    assert (browser.get("/admin/").status_code, browser.get("/accounts/tokens/").status_code) == (403, 200)
    client.post(change, fields)
    assert browser.get("/accounts/tokens/").status_code == 302


@pytest.mark.parametrize("fields", [{"role": Role.READER.value, "is_active": "on"}, {"role": Role.ADMINISTRATOR.value}])
def test_administrators_cannot_shut_themselves_out(client, administrator, fields):
    client.force_login(administrator)
    response = client.post(f"/admin/auth/user/{administrator.pk}/change/", {"username": "administrator", **fields})
    assert "Seul un autre administrateur" in response.text
    assert client.post(f"/admin/auth/user/{administrator.pk}/delete/", {"post": "yes"}).status_code == 403
    assert client.get("/admin/").status_code == 200


def test_a_password_is_changed(client, reader):
    client.force_login(reader)
    new = "une autre phrase de passe"
    client.post("/accounts/password/", {"old_password": PASSWORD, "new_password1": new, "new_password2": new})
    assert (sign_in("reader").status_code, sign_in("reader", new).status_code) == (200, 302)


def test_a_token_is_shown_once_and_revoked_only_by_its_owner(client, reader, administrator):
    client.force_login(reader)
    secret = client.post("/accounts/tokens/", {"name": "moisson"}).context["secret"]
    assert ApiToken.bearer_of(secret) == reader
    assert secret not in client.get("/accounts/tokens/").text + str(ApiToken.objects.values().get())
    revoke, other = f"/accounts/tokens/{ApiToken.objects.get().pk}/revoke/", Client()
    other.force_login(administrator)
    assert other.post(revoke).status_code == 404
    client.post(revoke)
    assert ApiToken.bearer_of(secret) is None


def test_an_administrator_sets_a_password_and_cannot_disable_one(client, administrator, reader):
    client.force_login(administrator)
    address, new = f"/admin/auth/user/{reader.pk}/password/", f"{PASSWORD} bis"
    assert "LDAP" not in client.get(address).text
    assert client.post(address, {"usable_password": "false", "unset-password": "1"}).status_code == 200
    assert sign_in(reader.username).status_code == 302
    client.post(address, {"password1": new, "password2": new})
    assert sign_in(reader.username, new).status_code == 302
