"""Chromium, watched for what no page may do: log an error, or ask another host for anything."""

import os
import shutil

from axe_playwright_python.base import AXE_SCRIPT

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-gpu"]


def chromium_path():
    """The headless shell comes first: it is the same engine without a window, and the tests run faster on it."""
    names = [
        os.environ.get("TSR_TEST_CHROMIUM", "chromium-headless-shell"),
        "chromium",
        "chromium-browser",
        "google-chrome",
    ]
    return next(filter(None, map(shutil.which, names)), None)


class Visitors:
    """Opens a browser for each person. `faults` collects script errors and requests to other hosts."""

    def __init__(self, browser):
        self.browser, self.contexts, self.faults = browser, [], []

    def __call__(self, product, who=None, path="/", width=1366, height=768, **options):
        options.setdefault("reduced_motion", "reduce")  # a flashing alarm would be painted again and again
        context = self.browser.new_context(base_url=product.url, viewport={"width": width, "height": height}, **options)
        context.set_default_timeout(30_000)
        self.contexts.append(context)
        if who:
            context.add_cookies([{"name": "sessionid", "value": product.sessions[who], "url": product.url}])
        context.on("request", lambda request: self._check_host(product, request.url))
        context.on("weberror", lambda error: self.faults.append(f"script error: {error.error}"))
        context.on("console", self._check_message)
        page = context.new_page()
        page.goto(path)
        return page

    def _check_host(self, product, url):
        if url.startswith(("http", "ws")) and not url.startswith(product.url):
            self.faults.append(f"asked another host for {url}")

    def _check_message(self, message):
        # The browser logs every refusal and dropped connection as a failed resource; a missing static file is a fault.
        expected = message.text.startswith("Failed to load resource") and "/static/" not in message.location["url"]
        if message.type == "error" and not expected:
            self.faults.append(f"logged: {message.text}")

    def close(self):
        for context in self.contexts:
            context.close()


def assert_accessible(page, within="html"):
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    run = "async within => (await axe.run(within, {resultTypes: ['violations'], selectors: false})).violations"
    violations = page.evaluate(run, within)
    serious = [it for it in violations if it["impact"] in ("serious", "critical")]
    assert not serious, [(page.url, it["id"], [node["html"] for node in it["nodes"][:3]]) for it in serious]
