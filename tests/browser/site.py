"""A browser page that remembers what went wrong in it."""

import os
import shutil
import time

import pandas as pd

from tests.runs import PATIENCE_SECONDS

CHROMIUM = shutil.which(os.environ.get("CHROMIUM", "chromium")) or shutil.which("google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


class Visit:
    """A Playwright `page` on one server. `faults` are console errors and requests to elsewhere."""

    def __init__(self, browser, address, **context):
        self.address, self.faults, self._pending = address, [], set()
        self.context = browser.new_context(
            **{"viewport": {"width": 1280, "height": 900}, "base_url": address, **context}
        )
        self.page = self.context.new_page()
        self.page.set_default_timeout(1000 * PATIENCE_SECONDS)
        self.page.on("console", self._heard)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("request", self._asked)
        self.page.on("requestfinished", lambda request: self._pending.discard(request))
        self.page.on("requestfailed", lambda request: self._pending.discard(request))

    def _heard(self, message):
        if message.type == "error":
            self.faults.append(message.text)

    def _asked(self, request):
        self._pending.add(request)
        if not request.url.startswith((f"{self.address}/", "data:", "blob:")):
            self.faults.append(f"A request to {request.url}")

    def open(self, path):
        """Load a page, and wait until it is drawn."""
        self._pending.clear()
        self.page.goto(path)
        self.page.wait_for_selector("h1")
        self.settle()

    def settle(self):
        """Wait until the page has asked for nothing for a moment."""
        deadline, quiet = time.monotonic() + PATIENCE_SECONDS, 0
        while quiet < 4:
            assert time.monotonic() < deadline, f"Still waiting for {self._pending}"
            self.page.wait_for_timeout(100)
            quiet = 0 if self._pending else quiet + 1

    def upload(self, *paths):
        """Drop files on the Stocks page."""
        self.open("/")
        self.page.locator("#upload-files").set_input_files(paths)

    def follow(self, title):
        """Go to a page by the sidebar."""
        self.page.locator("nav a").filter(has=self.page.locator(f".icon-{title.lower()}")).click()
        self.page.wait_for_selector(f"nav a[aria-current=page] .icon-{title.lower()}")
        self.settle()

    def download(self, control):
        """Click a link or button, and return the path of the file that it saves."""
        with self.page.expect_download() as saved:
            control.click()
        return saved.value.path()

    def card(self, title):
        """The panel with this title."""
        return self.page.locator("section.card").filter(has=self.page.locator("h2", has_text=title))

    def table(self, card, link="CSV"):
        """The table that a panel's link downloads."""
        self.settle()
        return pd.read_csv(self.download(self.card(card).first.get_by_role("link", name=link)))

    def enter(self, label, text):
        """Type in a field, and press Enter."""
        field = self.page.locator(".field", has_text=label).locator("input").first
        field.fill(text)
        field.press("Enter")
        self.settle()

    def show(self, title):
        """Switch to another of a page's views."""
        self.page.locator(".views label", has_text=title).click()
        self.settle()
