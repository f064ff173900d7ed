"""Firefox ESR as Debian ships it, which Playwright cannot drive but Marionette can."""

import json
import os
import shutil
import signal
import subprocess
from contextlib import contextmanager, suppress

from marionette_driver import By, Wait
from marionette_driver.errors import NoSuchElementException, StaleElementException
from marionette_driver.marionette import Marionette

from tests.installation import wait_until

EXECUTABLE = shutil.which("firefox-esr")
TIMEOUT_SECONDS = 60
PREFERENCES = {
    "marionette.port": 0,  # any free one, which Firefox writes in the profile
    "network.dns.disabled": True,  # its own services stay out of reach; the site has a numeric address
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
}


class Firefox:
    def __init__(self, driver):
        self.driver = driver

    def wait(self, condition, message=""):
        patience = Wait(
            self.driver, TIMEOUT_SECONDS, ignored_exceptions=(NoSuchElementException, StaleElementException)
        )
        return patience.until(lambda _driver: condition(), message=message)

    def find(self, selector, text=""):
        """The first such element that is shown and holds this text, as soon as there is one."""

        def shown():
            elements = self.driver.find_elements(By.CSS_SELECTOR, selector)
            return next((each for each in elements if each.is_displayed() and text in each.text), None)

        return self.wait(shown, f"no {selector} with {text!r}")

    def click(self, selector, text=""):
        """Click such an element, and look for it again if the page replaces it meanwhile."""
        self.wait(lambda: self.find(selector, text).click() or True, f"cannot click {selector} with {text!r}")

    def type(self, *strokes):
        """Each goes to what has the focus, without waiting for the server. The keys of a tuple are held together."""
        keys = self.driver.actions.sequence("key", "keyboard")
        for stroke in strokes:
            for chord in [stroke] if isinstance(stroke, tuple) else stroke:
                for key in chord:
                    keys.key_down(key)
                for key in reversed(chord):
                    keys.key_up(key)
        keys.perform()


@contextmanager
def firefox(home):
    profile = home / "profile"
    profile.mkdir(parents=True)
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in PREFERENCES.items()]
    (profile / "user.js").write_text("".join(lines))
    command = [EXECUTABLE, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, env=os.environ | {"HOME": str(home)}, start_new_session=True) as process:
        try:
            port = profile / "MarionetteActivePort"
            wait_until(lambda: process.poll() is not None or (port.exists() and port.read_text()))
            assert process.poll() is None, "Firefox did not start"
            driver = Marionette("127.0.0.1", port=int(port.read_text()))
            driver.start_session()
            driver.set_window_rect(width=1366, height=768)
            yield Firefox(driver)
            driver.delete_session()
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
