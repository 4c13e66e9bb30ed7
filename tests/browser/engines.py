"""Firefox and WebKit behind one small interface. Run as a module, it fails without Firefox."""

import contextlib
import os
import shutil
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright
from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder


class Engine:
    """`call` takes a JavaScript function and one argument. `drag` takes points of the page."""

    def until(self, function, argument=None, seconds=90):
        deadline = time.monotonic() + seconds
        while not (value := self.call(function, argument)):
            if time.monotonic() > deadline:
                shown = self.call("() => document.body.innerText", None)
                raise AssertionError(f"Never true: {function} of {argument!r}. Shown:\n{shown}")
            time.sleep(0.05)
        return value


class Firefox(Engine):
    def __init__(self, page):
        self.page, self.goto, self.call = page, page.goto, page.evaluate

    def drag(self, start, *others):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        for point in others:
            self.page.mouse.move(*point)
        self.page.mouse.up()


class WebKit(Engine):
    def __init__(self, driver):
        self.driver, self.goto = driver, driver.get

    def call(self, function, argument=None):
        return self.driver.execute_script(f"return ({function})(arguments[0])", argument)

    def drag(self, start, *others):
        actions = ActionBuilder(self.driver, duration=20)
        actions.pointer_action.move_to_location(*map(round, start)).pointer_down()
        for point in others:
            actions.pointer_action.move_to_location(*map(round, point))
        actions.pointer_action.pointer_up()
        actions.perform()


def find_firefox(playwright):
    """How to launch an installed Firefox, which speaks WebDriver BiDi, or else Playwright's own."""
    if path := os.environ.get("FIREFOX") or shutil.which("firefox-esr"):
        return {"channel": "moz-firefox", "executable_path": path}
    return {} if Path(playwright.firefox.executable_path).exists() else None


@contextlib.contextmanager
def firefox(playwright):
    if (options := find_firefox(playwright)) is None:
        raise RuntimeError("Firefox is missing. Run `make firefox`, or set FIREFOX to its path.")
    with contextlib.closing(playwright.firefox.launch(**options)) as browser:
        yield Firefox(browser.new_page(viewport={"width": 1280, "height": 1100}))


@contextlib.contextmanager
def webkit(_):
    if not (path := shutil.which("WebKitWebDriver")):
        raise RuntimeError("WebKitWebDriver is missing. Run `make engines`.")
    environment = {**os.environ, "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
    service = webdriver.WebKitGTKService(path, service_args=["--host=127.0.0.1"], env=environment)
    with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service) as driver:
        driver.set_window_size(1280, 1100)
        yield WebKit(driver)


if __name__ == "__main__":
    with sync_playwright() as running:
        sys.exit(find_firefox(running) is None)
