"""Opening a record and editing one zone, against stock crispy-forms."""

from itertools import count

from django import forms
from django.template import Context, Template

from catalog.marc.record import Zone
from catalog.records.saving import create_records
from editor.worksheet.parts import FOLDED
from tests.benchmarks import samples
from tests.benchmarks.catalogues import Catalogue, Tab
from tests.benchmarks.timing import Ratio, cpu_seconds, medians, now

ZONES = 30
TIMES = 10


class StockForm(forms.Form):
    first = forms.CharField()
    second = forms.CharField()
    third = forms.CharField()
    fourth = forms.CharField()
    fifth = forms.CharField()
    sixth = forms.CharField()


def stock_forms(number):
    page = Template("{% load crispy_forms_tags %}{% for form in forms %}{% crispy form %}{% endfor %}")

    def render():
        page.render(Context({"forms": [StockForm(prefix=str(rank)) for rank in range(number)], "csrf_token": "x"}))

    return lambda: cpu_seconds(render)


def two_records():
    """A real record of 30 zones, and the same with all its zones ten times over."""
    records = samples.real_records(samples.SERIALS + samples.BIBLIOGRAPHIC)
    short = next(marc for marc in records if len(marc.zones) == ZONES)
    return [each.record.pk for each in create_records([short, short._replace(zones=short.zones * TIMES)], author=None)]


def editing(catalogue, record_id):
    """Each edit is in another box than the last, so it also stores a step to undo."""
    tab, numbers = Tab(catalogue, record_id), count()
    boxes = [tab.text_boxes(tag)[0] for tag in ("245", "260")]

    def edit():
        number = next(numbers)
        send = tab.request("set", name=boxes[number % 2], value=f"Texte {number}")
        start = now()
        response = send()
        seconds = now() - start
        assert f"Texte {number}" in tab.take(response).text_content()
        return seconds

    return edit


def unfolding(catalogue, record_id):
    """The opening, then the requests that turn every folded zone into a form as one scrolls to the end."""
    seconds = catalogue.seconds_to_open(record_id)
    tab = Tab(catalogue, record_id)
    while any(held.startswith(FOLDED) for held in tab.seen.values()):
        tab.seen = {part: held for part, held in tab.seen.items() if not held.startswith(FOLDED)}
        send, start = tab.request("look"), now()
        response = send()
        seconds += now() - start
        tab.take(response)
    return seconds


def with_faulty_subfields(count):
    marc = samples.real_records(samples.SERIALS)[0]
    zones = (*marc.zones[1:], Zone("753", "15", (("w", "..."),) * count))
    return create_records([marc._replace(zones=zones)], author=None)[0].record.pk


def measure(folder, options):
    with Catalogue(folder) as catalogue:
        short, long = two_records()
        opening = {"stock": stock_forms(ZONES), "short": lambda: catalogue.seconds_to_open(short)}
        took = medians(opening, options.requests)
        yield Ratio("Open 30 zones / 30 stock forms", took["short"], took["stock"], 0.5)
        opening = {
            "stock": stock_forms(ZONES * TIMES),
            "long": lambda: catalogue.seconds_to_open(long),
            "unfolded": lambda: unfolding(catalogue, long),
        }
        took = medians(opening, options.requests // 5 + 1, warm_up=1)
        yield Ratio("Open 300 zones / 300 stock forms", took["long"], took["stock"], 0.2)
        yield Ratio("Open and unfold all 300 zones / 300 stock forms", took["unfolded"], took["stock"])
        edits = {"stock": stock_forms(ZONES), "short": editing(catalogue, short), "long": editing(catalogue, long)}
        took = medians(edits, options.requests)
        yield Ratio("Edit a zone among 30 / one stock form", took["short"], took["stock"] / ZONES, 10)
        yield Ratio("Edit a zone among 300 / one stock form", took["long"], took["stock"] / ZONES, 10)
        yield Ratio("Edit a zone among 300 / among 30", took["long"], took["short"], 2)
        few, many = with_faulty_subfields(500), with_faulty_subfields(5000)
        opening = {"few": lambda: catalogue.seconds_to_open(few), "many": lambda: catalogue.seconds_to_open(many)}
        took = medians(opening, 1, warm_up=1)
        yield Ratio("Open a zone of 5,000 faulty subfields / of 500", took["many"], took["few"], 12)
