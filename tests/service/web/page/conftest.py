"""A page in a real Chromium, watched for faults."""

import pytest

from tests.service.web.support import DEADLINE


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
