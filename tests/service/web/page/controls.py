"""Finding things on the page as a reader would: by their role and their name."""

from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.service.web.page.browser import FIREFOX

# Playwright learns of no download in an ordinary Firefox, so there the file is taken as it is offered.
CATCH_DOWNLOAD = """() => {
    const blobs = new Map(), create = URL.createObjectURL;
    URL.createObjectURL = (blob) => { const url = create(blob); blobs.set(url, blob); return url; };
    window.offered = new Promise((resolve) => {
        HTMLAnchorElement.prototype.click = async function () {
            resolve([this.download, [...new Uint8Array(await blobs.get(this.href).arrayBuffer())]]);
        };
    });
}"""


def card(page, title):
    return page.get_by_role("region", name=title, exact=True)


def alert(page):
    return page.get_by_role("main").get_by_role("alert")


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def link(within, name):
    return within.get_by_role("link", name=name, exact=True)


def tab(page, name):
    return link(page.get_by_role("navigation", name="Views"), name)


def drawing(page, title):
    return page.get_by_role("group", name=title, exact=True)


def open_view(page, name, view=None, **route):
    page.goto("#" + urlencode({"name": name, **({"view": view} if view else {}), **route}))


def circles(page, title):
    """Return the colour and the place of each circle in a drawing, by its name."""
    found = drawing(page, title).locator(".round")
    expect(found.first).to_be_attached()
    return found.evaluate_all(
        """nodes => Object.fromEntries(nodes.map(node => [
            node.getAttribute("aria-label"),
            {colour: node.querySelector(".shape").getAttribute("fill"), at: node.getAttribute("transform")},
        ]))"""
    )


def downloaded(page, control):
    """Press the control, and return the name and the content of the file that it saves."""
    if FIREFOX:
        page.evaluate(CATCH_DOWNLOAD)
        control.click()
        name, content = page.evaluate("window.offered")
        return name, bytes(content)
    with page.expect_download() as download:
        control.click()
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()


def type_over(field, text):
    """In an ordinary Firefox, `fill` adds to a number, and leads to no `change` event."""
    field.press("ControlOrMeta+a")
    field.press("Delete")
    field.press_sequentially(text)


def tab_to(page, control, key="Tab"):
    expect(control).to_be_visible()
    for _ in range(60):
        if control.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press(key)
    pytest.fail("The keyboard cannot reach it.")
