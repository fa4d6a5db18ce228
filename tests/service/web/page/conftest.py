"""A page in a real browser, watched for faults."""

import pytest

from tests.service.web.page.browser import launched_browser
from tests.service.web.support import DEADLINE


@pytest.fixture(scope="package")
def browser():
    """One for all of these tests. It ends with them, since Playwright keeps an event loop running."""
    with launched_browser() as browser:
        yield browser


@pytest.fixture(scope="package")
def shared_context(browser, served):
    """A new context costs three times what a new tab does."""
    with new_context(browser, served) as context:
        yield context


@pytest.fixture
def page(shared_context, store):
    yield from watched_page(shared_context)


@pytest.fixture
def timed_page(browser, served, store):
    """With a clock that the test can move on. That holds for a whole context, so it has its own."""
    with new_context(browser, served) as context:
        context.clock.install()
        yield from watched_page(context)


def new_context(browser, served):
    permissions = ["clipboard-read", "clipboard-write"]
    context = browser.new_context(base_url=served.url, reduced_motion="reduce", permissions=permissions)
    context.set_default_timeout(DEADLINE * 1000)
    return context


def watched_page(context):
    """Fails its test on a script's error, a breach of the security policy or a request to another host."""
    faults = []
    with context.new_page() as page:
        page.on("pageerror", lambda error: faults.append(error))
        page.on(
            "console", lambda message: "Failed to load resource" in message.text or faults.append(message)
        )
        page.on("request", lambda request: "://127.0.0.1:" in request.url or faults.append(request))
        yield page
        page.evaluate("try { localStorage.clear() } catch {}")
    context.set_offline(False)
    assert not faults
