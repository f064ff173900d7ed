"""The worksheet as its script drives it, with no browser."""

import json
import uuid

import lxml.html

from catalog.exchange.text.lines import zone_line
from catalog.models import Record


def with_class(name):
    return f"contains(concat(' ', @class, ' '), ' {name} ')"


def texts(elements):
    return [" ".join(element.text_content().split()) for element in elements]


def lines_of(stored, *tags):
    zones = Record.objects.get(pk=stored.pk).marc.zones
    return [zone_line(zone) for zone in zones if not tags or zone.tag in tags]


class Desk:
    """`page` is the whole worksheet as it stands after the last operation; `answer` is what that one got back."""

    def __init__(self, client, address):
        self.client, self.tab, self.number = client, uuid.uuid4().hex, 0
        self.opened, self.view = set(), "form"
        self.page = self.answer = lxml.html.fromstring(client.get(address, follow=True).text)
        self.url = f"/drafts/{self.page.get_element_by_id('worksheet').get('data-draft')}/"

    def post(self, *operations, seen=None):
        sent = {"operations": json.dumps(operations), "seen": json.dumps(seen or {}), "tab": self.tab}
        return self.client.post(f"{self.url}apply/", {**sent, "opened": " ".join(self.opened), "view": self.view})

    def do(self, action, tag=None, code=None, rank=0, **operation):
        if tag:
            operation["zone"] = self.zone(tag, rank).get("data-zone")
        if code:
            operation["box"] = self.box(tag, code, rank).get("data-box")
        self.number += 1
        response = self.post({"number": self.number, "action": action, **operation})
        assert response.status_code == 200
        self.answer = lxml.html.fragment_fromstring(response.text, create_parent=True)
        if not self.outcome.get("data-redirect"):
            self.page = self.answer
        return self

    @property
    def outcome(self):
        return self.answer.get_element_by_id("outcome")

    @property
    def refusals(self):
        return " ".join(texts(self.outcome.find_class("refusal")))

    @property
    def notices(self):
        return " ".join(texts(self.outcome.find_class("notice")))

    @property
    def dialog(self):
        return self.answer.get_element_by_id("dialog-content")

    def zone(self, tag, rank=0):
        return self.page.xpath(f"//section[@data-tag='{tag}']")[rank]

    def box(self, tag, code, rank=0):
        return self.zone(tag, rank).xpath(f".//*[@data-box and @data-code='{code}']")[0]

    def codes(self, tag, rank=0):
        return "".join(self.zone(tag, rank).xpath(f".//*[{with_class('box')}]/@data-code"))

    def input(self, tag, field, rank=0):
        """`field` is a subfield code, `i1`, `i2` or `value`."""
        if len(field) == 1:
            return self.page.get_element_by_id(self.box(tag, field, rank).get("id").removesuffix("-row"))
        return self.page.get_element_by_id(f"{self.zone(tag, rank).get('id')}-{field}")

    def set(self, name, value):
        return self.do("set", name=name, value=value)

    def type(self, tag, field, value, rank=0, position=None):
        return self.set(self.input(tag, field, rank).get("id") + (f"-p{position}" if position else ""), value)

    def add(self, line):
        return self.do("add-zone", value=line)

    def position(self, tag, field, name, rank=0):
        builder = self.input(tag, field, rank).get("id")
        self.opened.add(builder)
        return self.do("look").page.get_element_by_id(f"{builder}-p{name}")

    def lines(self, *tags):
        shown = texts(self.page.xpath("//*[@data-line and starts-with(@id, 'line') and not(@hidden)]"))
        return [line for line in shown if not tags or line[:3] in tags]

    def findings(self, severity="error"):
        return self.page.xpath(f"//*[@id='summary']//li[{with_class(severity)}]/@data-code")

    def fix(self, code):
        button = self.page.xpath(f"//*[@id='summary']//li[@data-code='{code}']//button")[0]
        return self.do(**{name.removeprefix("data-"): value for name, value in button.items() if "data-" in name})

    def suggestions(self, kind, query="", tag=None, **asked):
        zone = self.zone(tag).get("data-zone") if tag else ""
        response = self.client.get(f"{self.url}suggestions/", {"kind": kind, "q": query, "zone": zone, **asked})
        return list(lxml.html.fragment_fromstring(response.text, create_parent=True))

    def text(self, text=None):
        self.view = "text"
        (self.do("look") if text is None else self.set("text", text))
        return self.page.get_element_by_id("text").text.removeprefix("\n")

    def form(self):
        self.view = "form"
        return self.do("look")

    def save(self, **fields):
        """The stored record, or None if the save did not go through."""
        address = self.do("save", fields=fields).outcome.get("data-redirect")
        return Record.objects.get(pk=address.split("/")[-2]) if address else None
