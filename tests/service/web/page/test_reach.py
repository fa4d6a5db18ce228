"""Reaching the page: by keyboard, on a phone, with a token, under a prefix, and from inside another page."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.service.web.page.browser import FIREFOX
from tests.service.web.page.controls import button, card, circles, drawing, link, open_view, tab, tab_to
from tests.service.web.support import FAN, serving


def test_two_vertices_are_found_proved_and_explored_by_keyboard_alone(page, store):
    store.load("fan", FAN)
    open_view(page, "fan", "vertices")
    for id_ in "v", "x":
        tab_to(page, page.get_by_label("Search vertices"), "Shift+Tab")
        page.keyboard.press("ControlOrMeta+A")
        page.keyboard.type(id_)
        expect(page.get_by_role("row")).to_have_text([re.compile("Vertex"), re.compile(f"^Pick{id_}")])
        tab_to(page, button(page, f"Pick {id_}"))
        page.keyboard.press("Enter")
        expect(button(page, f"Pick {id_}")).to_be_focused()
    tab_to(page, link(page, "Do they fuse?"), "Shift+Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="v and x fuse at edge size 3")).to_be_visible()
    expect(card(page, "Proof").get_by_role("listitem")).to_have_text(
        ["v ≡ xHyperedge 0 essentialvuwHyperedge 1 essentialxuw"]
    )

    tab_to(page, link(page.get_by_role("heading"), "v"))
    page.keyboard.press("Enter")
    tab_to(page, drawing(page, "Neighbourhood").get_by_role("button").first)
    tab_to(page, button(drawing(page, "Neighbourhood"), "w"), "ArrowRight")
    page.keyboard.press("Enter")
    tab_to(page, link(page, "In a class of 2"))
    page.keyboard.press("Enter")
    tab_to(page, button(card(page, "Members"), "Explain: Class"))
    page.keyboard.press("Enter")
    expect(page.get_by_text("vertices that all fuse with each other")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_text("vertices that all fuse with each other")).to_be_hidden()


def test_every_view_fits_a_phone_in_both_themes(page, store):
    name = "unbroken" * 20
    store.load(name, FAN)
    store.add_edges(name, {name: ("u", "y", name)})
    page.set_viewport_size({"width": 360, "height": 740})
    page.emulate_media(color_scheme="dark")
    page.goto("")
    if FIREFOX:  # which Playwright cannot give another preference
        button(page, "Dark theme").click()
    steps = [
        (page.get_by_role("link", name=name), "Finding"),
        (tab(page, "Changes"), "Timeline"),
        (tab(page, "Frames"), "Frames"),
        (link(page, "Edge size 3"), "Component"),
        (tab(page, "Classes"), "Class sizes"),
        (link(page, "The class of 3 vertices"), "Members"),
        (page.get_by_role("link", name="Why?").first, "Proof"),
        (tab(page, "Vertices"), "Vertices"),
        (link(page, name), "Vertex"),
        (link(card(page, "Hyperedges").locator("td:first-child"), name), "Hyperedge"),
    ]
    for control, title in steps:
        control.click()
        expect(card(page, title)).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth - innerWidth") <= 0, title
    expect(page.locator("body")).to_have_css("background-color", "rgb(15, 17, 23)")
    button(page, "Light theme").click()
    page.reload()
    expect(page.locator("body")).to_have_css("background-color", "rgb(245, 246, 250)")


def test_the_token_is_asked_for_and_a_read_token_gets_no_button_that_writes(page, store, locked):
    store.load("fan", FAN)
    page.goto(f"{locked.url}#name=fan")
    page.get_by_label("Token").fill("wrong")
    page.keyboard.press("Enter")
    expect(page.get_by_text("That token was refused.")).to_be_visible()
    for token, actions in ("sésame", ["Recompute", "Settings", "Export", "Delete"]), ("peek", ["Export"]):
        page.get_by_label("Token").fill(token)
        page.keyboard.press("Enter")
        expect(page.locator(".heading .actions button")).to_have_text(actions)
        expect(page.get_by_text("Live", exact=True)).to_be_visible()
        button(page, "Forget token").click()
    expect(page.get_by_label("Token")).to_be_visible()


def test_another_site_embeds_a_live_view_under_a_prefix(page, store, locked, wall):
    store.load("fan", FAN)
    assert locked.url.endswith("/tools/frames/")
    source = f"{locked.url}?embed&theme=dark#name=fan&token=peek"
    (wall.folder / "index.html").write_text(f'<iframe width="1000" height="700" src="{source}"></iframe>')
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(wall.origin)
    inside = page.frame_locator("iframe")
    expect(card(inside, "Finding")).to_contain_text("4 of 5 vertices fuse")
    expect(inside.locator("body")).to_have_css("background-color", "rgb(15, 17, 23)")
    expect(inside.get_by_role("navigation")).to_have_count(0)
    expect(button(inside, "Export")).to_have_count(0)
    store.remove_edges("fan", [2])
    expect(card(inside, "Finding")).to_contain_text("2 of 5 vertices fuse")
    link(card(inside, "What fuses"), "v").click()
    assert "x" in circles(inside, "Neighbourhood")
    button(inside, "← Back").click()
    expect(card(inside, "Finding")).to_be_visible()
    assert "peek" not in "".join([*asked, page.frames[1].url])
    assert all(url.startswith((wall.origin, locked.url)) for url in asked), asked
    page.context.set_offline(True)
    expect(inside.get_by_role("alert")).to_contain_text("out of date. Service unreachable")


@pytest.mark.soak
def test_a_cypher_card_links_to_neo4j_browser(page, own_server, tmp_path):
    with serving({"HYPERFUSE_HOME": str(own_server.home)}, tmp_path) as served:
        page.goto(served.url)
        button(page, "Load an example").click()
        expect(card(page, "Finding")).to_be_visible()
        status = own_server.start(browser=True)
        button(card(page, "What fuses"), "Cypher").click()
        address = page.get_by_role("link", name="Open in Neo4j Browser").get_attribute("href")
        assert address.startswith(status.browser_url.split("?")[0]) and status.password not in address
        query = parse_qs(urlsplit(address).query)
        assert query["cmd"] == ["edit"] and query["arg"] == [page.locator("dialog pre").text_content()]
        assert page.request.get(address).ok


def test_the_api_docs_need_no_network(page):
    page.goto("docs")
    page.get_by_text("Get Health").click()
    button(page, "Try it out").click()
    button(page, "Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"status": "ok"')
