"""A real Chromium, and a page in it that is watched for faults."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.service.web.support import DEADLINE

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-gpu", "--disable-quic"]


@pytest.fixture(scope="module")
def chromium():
    """For one module only, since Playwright's event loop must not outlive the browser tests."""
    on_path = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    if not (program := os.environ.get("HYPERFUSE_TEST_CHROMIUM") or next(on_path, None)):
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("there is no Chromium on PATH, and HYPERFUSE_TEST_CHROMIUM names none")
    expect.set_options(timeout=DEADLINE * 1000)
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=program, args=QUIET) as browser,
    ):
        yield browser


@pytest.fixture
def page(chromium, served, store):
    """Fails its test on a script's error, a breach of the security policy or a request to another host."""
    faults = []
    with chromium.new_context(
        base_url=served.url, permissions=["clipboard-read", "clipboard-write"]
    ) as context:
        context.set_default_timeout(DEADLINE * 1000)
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on(
            "console", lambda message: "Failed to load resource" in message.text or faults.append(message)
        )
        page.on("request", lambda request: "://127.0.0.1:" in request.url or faults.append(request))
        yield page
    assert not faults
