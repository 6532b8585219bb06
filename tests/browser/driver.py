"""The built page in headless Chromium, for the tests and the benchmark."""

import os
import shutil
from contextlib import contextmanager
from urllib.parse import quote

from playwright.sync_api import sync_playwright

PATIENCE = 180_000  # Milliseconds.


@contextmanager
def chromium():
    program = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        raise SystemExit("Install Chromium, or set CHROMIUM to the path of the program.")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program) as browser:
        yield browser


class Visitor:
    """One tab, in a profile of its own. It records every request and every uncaught error."""

    def __init__(self, browser, site, **options):
        self.site, self.requests, self.errors = site, [], []
        self.context = browser.new_context(permissions=["clipboard-read", "clipboard-write"], **options)
        self.context.set_default_timeout(PATIENCE)
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.context.on("weberror", lambda error: self.errors.append(str(error.error)))
        self.page = self.context.new_page()
        self.answers = self.page.locator("#answers")
        self.editor = self.page.get_by_role("textbox", name="Program")

    def open(self, fragment=""):
        self.page.goto(f"{self.site}index.html{fragment}")

    def follow(self, fragment=""):
        self.open(fragment)
        return self.shown()

    def ask(self, text, options=""):
        return self.follow(link(text, options))

    def shown(self):
        """The text of the answers, once all are there."""
        self.page.wait_for_selector("#answers[aria-busy=false]")
        return self.answers.inner_text()

    def typed(self):
        lines = self.page.locator(".cm-line:not(:has(.cm-placeholder))")
        return "\n".join(lines.all_text_contents())

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def choose(self, label):
        self.page.get_by_label(label, exact=True).check()
        return self.shown()

    def saved_by(self, name):
        with self.page.expect_download() as download:
            self.press(name)
        return download.value.path()

    def clipboard(self):
        return self.page.evaluate("navigator.clipboard.readText()")

    def fetched(self):
        return {url.rpartition("/")[2] for url in self.requests}


def link(text, options=""):
    return f"#{options}q={quote(text, safe='')}"
