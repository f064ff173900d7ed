"""Walks every address of the URLconf, with GET and POST, as each role and as a stranger."""

import re
from dataclasses import replace
from typing import NamedTuple

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve

from catalog import exchange
from catalog.admin import kept_impacts
from catalog.batches.operations import Replace
from catalog.batches.running import create_batch, work_on
from catalog.definitions.registry import current_formats
from catalog.definitions.version import tables_version
from catalog.drafts.opening import draft_from
from catalog.duplicates.merging import merge
from catalog.imports.staging import stage
from catalog.models import RecordTemplate, ZoneDefinition
from catalog.table_edits.editing import apply_tables
from catalog.table_edits.impact import Consequence, Effect
from editor.access import Role
from editor.accounts.models import ApiToken
from tests.sample_records import zone
from tests.stored import LINK, edit, serial, store, store_authority

pytestmark = pytest.mark.usefixtures("tables")

PUBLIC = {
    "accounts/login/",
    "accounts/logout/",
    "accounts/language/",
    "accounts/first/<str:token>/",
    "admin/login/",
    "healthz",
}
CLOSED_TO_ALL = {"admin/auth/user/<path:object_id>/delete/", "admin/autocomplete/"}
# Django's own: the last resort of the admin site, and its "view on site", which no page here uses.
NAME_NOTHING = {"admin/(?P<url>.*)$", "admin/r/<path:content_type_id>/<path:object_id>/"}
OWNED = ("drafts/", "templates/", "accounts/tokens/")
MARKUP = '"><injected-element>'
DRAFT_TITLE = "Brouillon confidentiel"
CSRF_TOKEN = "t" * 32

_PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>")
_CATALOGUE_WRITE = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "?catalog_')


class Address(NamedTuple):
    route: str
    path: str
    role: Role | None  # None: public, or for tokens only


class Visit(NamedTuple):
    name: str
    address: Address
    status: int
    location: str
    html: str
    wrote: bool
    changed_tables: bool


def routes(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield prefix + str(pattern.pattern)


def addresses(value_of):
    for route in dict.fromkeys(routes(get_resolver().url_patterns)):
        plain = re.sub(r"\^?\(\?P(<\w+>)[^)]*\)", r"\1", route).removesuffix("$")
        path = "/" + _PARAMETER.sub(lambda match, route=route: str(value_of(route, match[1])), plain)
        role = Role.ADMINISTRATOR if route.startswith("admin/") else getattr(resolve(path).func, "required_role", None)
        yield Address(route, path, None if route in PUBLIC else role)


@pytest.fixture
def site_map(cataloguer):
    """Every address, each naming something that exists. What can have an owner is `cataloguer`'s."""
    authority = store_authority(f"110 ## $w 20..b..... $a {MARKUP}")
    marc = serial(LINK, f"999 ## $a {MARKUP}", f"753 15 $w {MARKUP}", title=MARKUP)
    record = edit(store(marc._replace(zones=(zone(f"001 {MARKUP}"), *marc.zones))), f"300 ## $a {MARKUP}")
    draft = draft_from(serial(f"300 ## $a {MARKUP}", title=DRAFT_TITLE), cataloguer)
    template = RecordTemplate.objects.create(
        name=MARKUP, format_code="intermarc", document=draft.document, author=cataloguer
    )
    type(draft).objects.update(has_changes=True)
    batch = stage(SimpleUploadedFile(MARKUP, b"".join(exchange.write([record.marc], "iso2709", print))), cataloguer)
    operations = [Replace("245", "a", MARKUP, f"{MARKUP} bis")]
    edits = create_batch([(record.pk, record.version)], operations, selection=MARKUP, fingerprint="", author=cataloguer)
    work_on(edits.pk)
    ApiToken.issue(cataloguer, MARKUP)
    twin = store(serial(title=MARKUP))
    merged = merge(twin, store(serial(title=MARKUP)), cataloguer)
    [change] = apply_tables("intermarc", [replace(current_formats()["intermarc"].zones["753"], label=MARKUP)], None)
    ids = {
        "records/<int:pk>/analytic/": twin.pk,
        "admin/catalog/tablechange/records/": kept_impacts.save([Consequence(record.pk, Effect.ERRORS, [MARKUP])]),
        "admin/catalog/tablechange/": change.pk,
        "drafts/": draft.pk,
        "templates/": template.pk,
        "imports/": batch.pk,
        "batches/": edits.pk,
        "accounts/tokens/": ApiToken.objects.get().pk,
        "admin/auth/user/": cataloguer.pk,
        "admin/catalog/zonedefinition/": ZoneDefinition.objects.get(format_id="intermarc", tag="753").pk,
        "admin/catalog/format/": "intermarc",
        "admin/catalog/codelist/": "scripts",
    }
    named = {"authority_pk": authority.pk, "format_code": "intermarc", "tag": "753", "name": "scripts"}
    named |= {"app_label": "catalog", "other_pk": twin.pk, "merge_pk": merged.pk, "kind": change.kind}
    named |= {"target_pk": twin.pk}

    def value_of(route, name):
        if name in ("pk", "id", "object_id"):
            return next((pk for start, pk in ids.items() if route.startswith(start)), record.pk)
        return named.get(name, 1)

    return list(addresses(value_of))


def walk(site_map, user, *, methods=("GET", "POST"), csrf_token=CSRF_TOKEN, headers=None):
    """What each request writes is rolled back, so that the next finds the same catalogue."""
    signed_in, version = Client(), tables_version()
    if user:
        signed_in.force_login(user)
    headers = {"X-CSRFToken": csrf_token} | (headers or {})
    client, statements = Client(enforce_csrf_checks=True, headers=headers), []

    def note(execute, sql, *arguments):
        statements.append(sql)
        return execute(sql, *arguments)

    for address in site_map:
        for method in methods:
            client.cookies.load({name: each.value for name, each in signed_in.cookies.items()})
            client.cookies["csrftoken"] = CSRF_TOKEN
            statements.clear()
            with transaction.atomic(), connection.execute_wrapper(note):
                response = client.generic(method, address.path)
                content = response.getvalue()
                changed_tables = tables_version() != version
                transaction.set_rollback(True)
            html = content.decode() if response.get("Content-Type", "").startswith("text/html") else ""
            wrote = any(map(_CATALOGUE_WRITE.match, statements))
            name, location = f"{method} {address.path}", response.get("Location", "")
            yield Visit(name, address, response.status_code, location, html, wrote, changed_tables)


def guarded(site_map):
    return [address for address in site_map if address.role]


def for_tokens(site_map):
    return [address for address in site_map if address.route.startswith(("api/", "sru"))]


def markup_faults(html):
    page = lxml.html.document_fromstring(html)
    unsafe = "//injected-element | //script[not(@src or @type='application/json')] | //style | //*[@style]"
    found = page.xpath(f"{unsafe} | //*[@*[starts-with(name(), 'on')]]")
    return [lxml.html.tostring(element)[:120] for element in found]


def test_every_view_names_its_role(site_map):
    assert {address.route for address in set(site_map) - {*guarded(site_map), *for_tokens(site_map)}} == PUBLIC


def test_a_stranger_is_sent_to_sign_in(site_map):
    for visit in walk(guarded(site_map), None):
        assert visit.location.startswith("/accounts/login/?next="), visit.name
    for visit in walk([address for address in site_map if address.route in PUBLIC], None):
        assert not visit.wrote and "injected-element" not in visit.html, visit.name


@pytest.mark.parametrize("role", Role, ids=lambda role: role.name.lower())
def test_a_role_reaches_what_is_its_own_and_no_more(site_map, request, role):
    visits = list(walk(guarded(site_map), request.getfixturevalue(role.name.lower())))
    for visit in visits:
        if role < visit.address.role:
            assert visit.status in (403, 405), visit.name
        elif visit.address.route not in CLOSED_TO_ALL:
            assert visit.status in (200, 204, 302, 400, 404, 405, 409, 422), visit.name
            assert "/accounts/login/?" not in visit.location, visit.name
        assert not (visit.html and markup_faults(visit.html)), visit.name
    missed = {visit.address.route for visit in visits if visit.status == 404} - NAME_NOTHING
    assert not {route for route in missed if role == Role.CATALOGUER or not route.startswith(OWNED)}
    assert any(visit.wrote for visit in visits) == (role > Role.READER)
    assert role == Role.ADMINISTRATOR or not any(visit.changed_tables for visit in visits)
    assert any(DRAFT_TITLE in visit.html for visit in visits) == (role == Role.CATALOGUER)


@pytest.mark.parametrize("role", [Role.CATALOGUER, Role.ADMINISTRATOR], ids=lambda role: role.name.lower())
def test_no_one_reaches_anothers_draft(site_map, make_user, role):
    of_drafts = [address for address in site_map if address.route.startswith("drafts/<")]
    assert of_drafts
    for visit in walk(of_drafts, make_user("colleague", role)):
        assert visit.status in (404, 405, 410) and not visit.wrote and DRAFT_TITLE not in visit.html, visit.name


def test_every_post_needs_the_csrf_token(site_map, administrator):
    pages = [address for address in site_map if address not in for_tokens(site_map)]
    for visit in walk(pages, administrator, methods=["POST"], csrf_token="f" * 32):
        assert visit.status == 403 and "Formulaire expiré" in visit.html, visit.name


def test_a_session_opens_no_address_of_the_api_and_a_token_no_page(site_map, administrator):
    assert {visit.status for visit in walk(for_tokens(site_map), administrator, methods=["GET", "POST", "PUT"])} == {
        401
    }
    bearer = {"Authorization": f"Bearer {ApiToken.issue(administrator, 'script')}"}
    assert {visit.status for visit in walk(guarded(site_map), None, methods=["GET"], headers=bearer)} == {302}


@pytest.mark.parametrize("value", [987654, 10**30])
def test_an_address_that_names_nothing_is_no_server_error(administrator, value):
    def value_of(route, name):
        return "00000000-0000-0000-0000-000000000000" if f"<uuid:{name}>" in route else value

    unknown = [address for address in guarded(addresses(value_of)) if "<" in address.route]
    assert max(visit.status for visit in walk(unknown, administrator)) < 500
