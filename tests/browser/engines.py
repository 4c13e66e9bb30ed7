"""Firefox and WebKit behind one small interface."""

import base64
import contextlib
import json
import os
import shutil
import time

import websocket
from selenium import webdriver
from selenium.webdriver.remote.command import Command

from tests.browser.servers import free_port, serving

WIDTH, HEIGHT = 1280, 1100


class Engine:
    """`call` takes a JavaScript function and one argument, and `perform` WebDriver's actions."""

    def until(self, function, argument=None, seconds=90):
        deadline = time.monotonic() + seconds
        while not (value := self.call(function, argument)):
            if time.monotonic() > deadline:
                shown = self.call("() => document.body.innerText", None)
                raise AssertionError(f"Never true: {function} of {argument!r}. Shown:\n{shown}")
            time.sleep(0.05)
        return value

    def drag(self, *points):
        """Press at the first point of the page, and release at the last."""
        first, *rest = ({"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in points)
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        self.perform([{"type": "pointer", "id": "mouse", "actions": [first, down, *rest, up]}])


class Firefox(Engine):
    """By WebDriver BiDi, which it speaks itself. Debian has no geckodriver."""

    def __init__(self, connection):
        self._connection = connection
        self._ask("session.new", capabilities={})
        # In the first tab the address bar has the focus, and JupyterLab needs that.
        self._tab = {"context": self._ask("browsingContext.create", type="tab")["context"]}
        self._ask("browsingContext.activate", **self._tab)
        size = {"width": WIDTH, "height": HEIGHT}
        self._ask("browsingContext.setViewport", viewport=size, **self._tab)

    def _ask(self, method, **params):
        self._connection.send(json.dumps({"id": 0, "method": method, "params": params}))
        reply = json.loads(self._connection.recv())
        assert reply["type"] == "success", reply
        return reply["result"]

    def goto(self, url):
        self._ask("browsingContext.navigate", url=url, wait="complete", **self._tab)

    def call(self, function, argument=None):
        code = f"JSON.stringify(({function})({json.dumps(argument)}) ?? null)"
        reply = self._ask("script.evaluate", expression=code, target=self._tab, awaitPromise=False)
        assert reply["type"] == "success", reply
        return json.loads(reply["result"]["value"])

    def perform(self, actions):
        self._ask("input.performActions", actions=actions, **self._tab)

    def screenshot(self, path):
        picture = self._ask("browsingContext.captureScreenshot", **self._tab)
        path.write_bytes(base64.b64decode(picture["data"]))


class WebKit(Engine):
    def __init__(self, driver):
        self._driver, self.goto = driver, driver.get
        driver.set_window_size(WIDTH, HEIGHT)

    def call(self, function, argument=None):
        return self._driver.execute_script(f"return ({function})(arguments[0])", argument)

    def perform(self, actions):
        self._driver.execute(Command.W3C_ACTIONS, {"actions": actions})

    def screenshot(self, path):
        """Takes none, since the driver hangs on it."""


@contextlib.contextmanager
def firefox(home):
    path = os.environ.get("FIREFOX") or shutil.which("firefox-esr") or shutil.which("firefox")
    if not path:
        raise RuntimeError("Firefox is missing. Run `make firefox`, or set FIREFOX to its path.")
    port, profile = free_port(), home / "profile"
    profile.mkdir()
    command = [path, "--headless", "--no-remote", "--profile", profile]
    with serving([*command, f"--remote-debugging-port={port}"], port, home, home):
        address = f"ws://127.0.0.1:{port}/session"
        with contextlib.closing(
            websocket.create_connection(address, 120, suppress_origin=True)
        ) as line:
            yield Firefox(line)


@contextlib.contextmanager
def webkit(_):
    if not (path := shutil.which("WebKitWebDriver")):
        raise RuntimeError("WebKitWebDriver is missing. Run `make engines`.")
    environment = {**os.environ, "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    service = webdriver.WebKitGTKService(path, service_args=["--host=127.0.0.1"], env=environment)
    with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service) as driver:
        yield WebKit(driver)
