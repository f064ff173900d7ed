"""Whatever page the URLconf gains is checked here, as it first opens."""

import re

from editor.access import Role, give_role
from tests.editor.test_access import guarded, site_map, walk  # noqa: F401  (a fixture)


def test_every_page_passes_axe_and_fits_the_window(page, sign_in, cataloguer, site_map, axe):  # noqa: F811
    give_role(cataloguer, Role.ADMINISTRATOR)
    visits = walk(guarded(site_map), cataloguer, methods=["GET"])
    paths = [visit.address.path for visit in visits if visit.status == 200 and "<main" in visit.html]
    assert {"/records/advanced/", "/duplicates/", "/admin/work/"} <= set(paths)
    sign_in(page, cataloguer)
    # Left unanswered, since a page that follows some work reloads itself when the work ends.
    page.route(re.compile("(/progress|/quality/refresh)/$"), lambda route: None)
    faults = {}
    for path in paths:
        page.goto(path)
        try:
            axe(page)
            assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "wider than the window"
        except AssertionError as fault:
            faults[path] = str(fault)
    assert not faults, "\n".join(f"{path}: {fault}" for path, fault in faults.items())
