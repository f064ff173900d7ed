"""The editor as a cataloguer sees it."""

from playwright.sync_api import expect


class Worksheet:
    def __init__(self, page, address=None):
        self.page, self.keys = page, page.keyboard
        if address:
            page.goto(address)
        self.settle()

    def settle(self):
        expect(self.page.locator("#worksheet")).to_have_attribute("data-state", "idle")
        return self

    def zone(self, tag, rank=0):
        return self.page.locator(f'section[data-tag="{tag}"]').nth(rank)

    def box(self, tag, code, rank=0):
        return self.zone(tag, rank).locator(f'.box[data-code="{code}"]').first

    def field(self, tag, code, rank=0):
        return self.box(tag, code, rank).locator("textarea, input").first

    def add(self, typed):
        self.page.get_by_label("Ajouter une zone").fill(typed)
        self.keys.press("Enter")
        return self.settle()

    def play(self, *strokes):
        """Text is typed; `[Control+d]` is pressed. Nothing waits for the server."""
        for stroke in strokes:
            if stroke.startswith("["):
                self.keys.press(stroke[1:-1])
            else:
                self.keys.type(stroke)
        return self

    def lines(self, *tags):
        self.settle()
        shown = self.page.locator("#preview > div:not([hidden])").all_text_contents()
        return [line.replace("\N{NO-BREAK SPACE}", " ") for line in shown if not tags or line[:3] in tags]

    def paste(self, text):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.keys.press("Control+v")

    def save(self):
        self.page.get_by_role("button", name="Enregistrer", exact=True).click()
        expect(self.page.get_by_text("Notice enregistrée.")).to_be_visible()

    def delay_answers(self):
        """From now on the server's answers wait, until the returned function lets them all through."""
        held = []
        self.page.route("**/apply/", lambda route: held.append(route))

        def let_through():
            while not held:
                self.page.wait_for_timeout(20)
            for route in held:
                route.continue_()
            self.page.unroute("**/apply/")

        return let_through
