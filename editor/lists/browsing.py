"""Titles and headings from A to Z."""

from string import ascii_uppercase

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.definitions.registry import current_formats
from catalog.search import Criteria
from catalog.search.browsing import browse, point_of
from catalog.search.remarks import remarks_on
from editor.access import Role, requires
from editor.lists.criteria import id_from, is_on
from editor.lists.rows import rows_of


@requires(Role.READER)
def alphabetical(request: HttpRequest, authorities: bool) -> HttpResponse:
    text = request.GET.get("from", "")
    point = point_of(text)._replace(record_id=id_from(request.GET, "at") or 0)
    stretch = browse(point, authorities=authorities, backwards=is_on(request.GET, "back"))
    rows = rows_of([line.record for line in stretch.lines], current_formats())
    context = {
        "authorities": authorities,
        "text": "" if point.record_id else text,
        "letters": ascii_uppercase,
        "stretch": stretch,
        "lines": list(zip(stretch.lines, rows, strict=True)),
        "remarks": remarks_on(Criteria(authorities=authorities)),
    }
    return render(request, "lists/browse.html", context)
