"""Real Chromium against a live server."""

import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from django.db import connections
from django.test import Client
from playwright.sync_api import expect, sync_playwright

TIMEOUT_MS = 20_000
QUIET_NETWORK = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"]

expect.set_options(timeout=TIMEOUT_MS)


@pytest.fixture(scope="module")
def browser(django_db_setup):
    # Playwright keeps an event loop in this thread. Django takes that for async code, and opens other connections.
    connections.close_all()
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        executable = shutil.which("chromium") or shutil.which("chromium-browser")
        chromium = playwright.chromium.launch(executable_path=executable, args=QUIET_NETWORK)
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def site(browser, live_server, transactional_db, tables):
    """The address of a live server whose database holds the shipped tables."""
    return live_server.url


@pytest.fixture
def new_page(browser, site):
    """Opens a page with cookies of its own. A script error or a CSP violation in it fails the test."""
    contexts, problems = [], []

    def note_violation(message):
        if "Content Security Policy" in message.text:
            problems.append(f"{message.text} ({message.location['url']})")

    def open_page():
        context = browser.new_context(base_url=site, viewport={"width": 1280, "height": 720})
        context.set_default_timeout(TIMEOUT_MS)
        context.on("weberror", lambda error: problems.append(error.error.stack or error.error.message))
        context.on("console", note_violation)
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def sign_in(site):
    """`sign_in(page, user)` gives the page a session, without going through the form."""

    def give_session(page, user):
        client = Client()
        client.force_login(user)
        name = settings.SESSION_COOKIE_NAME
        page.context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": site}])

    return give_session


@pytest.fixture
def axe():
    """`axe(page)` fails on anything that axe-core finds serious or critical."""

    def check(page):
        # Preloading copies imported style sheets into the page, which its CSP refuses.
        violations = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
        grave = [
            f"{violation['id']} at {node['target']}: {node['failureSummary']}"
            for violation in violations
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"]
        ]
        assert not grave, "\n".join(grave)

    return check
