"""Drawings: what they show, expanding them, saving them, and what an update leaves alone."""

import re
from io import BytesIO
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

import hyperfuse
from tests.service.web.page.controls import button, card, circles, downloaded, drawing, link, open_view, tab
from tests.service.web.support import FAN, attach_films
from tests.shared import shared

CHAIN = [(2 * at, 2 * at + 1, 2 * at + 2) for at in range(100)]


def test_a_frame_is_drawn_beside_its_component(page, store):
    attach_films(store)
    open_view(page, "films", "frames")
    link(page, "Edge size 3").click()
    vertices, classes = circles(page, "Component"), circles(page, "Frame")
    assert classes.keys() == {"u", "v, x", "w, y"}
    assert len({each["colour"] for each in classes.values()}) == 3
    assert {id_: each["colour"] for id_, each in vertices.items()} == {
        id_: each["colour"] for members, each in classes.items() for id_ in members.split(", ")
    }
    button(card(page, "Frame"), "Cypher").click()
    expect(page.get_by_role("dialog")).to_contain_text("hyperfuse browser")
    button(page, "Copy").click()
    expect(page.get_by_text("Copied.")).to_be_visible()
    assert [row["weight"] for row in store.query(page.evaluate("navigator.clipboard.readText()"))] == [3]

    button(drawing(page, "Component"), "y").click()
    expect(button(drawing(page, "Frame"), "w, y")).to_have_attribute("aria-pressed", "true")
    link(page, "In a class of 2").click()
    expect(card(page, "Members").locator(".chip")).to_have_text(["w", "y"])


def test_a_neighbourhood_is_expanded_and_outlives_an_update(page, store):
    store.load("chain", CHAIN)
    page.set_viewport_size({"width": 1200, "height": 500})
    open_view(page, "chain", "vertex", id=0)
    assert circles(page, "Neighbourhood").keys() == set("01234")
    picture = drawing(page, "Neighbourhood")
    button(picture, "4").click()
    button(page, "Expand (1 more)").click()
    expect(button(picture, "6")).to_be_attached()
    expect(picture.locator(".faint")).to_have_count(0)
    button(card(page, "Neighbourhood"), "Cypher").click()
    assert len(store.query(page.locator("dialog pre").text_content())) == picture.locator(".link").count()
    page.keyboard.press("Escape")
    button(card(page, "Neighbourhood"), "Zoom out").click()
    page.evaluate("scrollTo(0, 260)")
    before = circles(page, "Neighbourhood")

    store.add_edges("chain", [(1, 2, "twin")])
    expect(link(card(page, "Vertex"), "twin")).to_be_attached()
    # The hyperedge may be drawn a moment before its frame is written.
    expect(button(picture, "twin").locator(".shape")).not_to_have_attribute("fill", before["0"]["colour"])
    after = circles(page, "Neighbourhood")
    assert {id_: after[id_]["at"] for id_ in before} == {id_: each["at"] for id_, each in before.items()}
    assert after["twin"]["colour"] == after["0"]["colour"] != before["0"]["colour"]
    expect(button(picture, "4")).to_have_attribute("aria-pressed", "true")
    expect(button(card(page, "Neighbourhood"), "Zoom out")).to_be_focused()
    assert page.evaluate("scrollY") >= 260  # the browser adds what grew above, to keep the same lines in view


def test_a_drawing_is_saved_as_svg_and_as_png(page, store):
    awkward = "<a>&\x07é"
    store.load("fan", [*FAN, ("u", "y", awkward)])
    open_view(page, "fan", "vertex", id="u")
    colour = circles(page, "Neighbourhood")["v"]["colour"]
    button(drawing(page, "Neighbourhood"), "v").click()
    expect(drawing(page, "Neighbourhood").locator(".faint").first).to_be_attached()
    name, content = downloaded(page, button(card(page, "Neighbourhood"), "Save as SVG"))
    assert b' opacity="0' not in content
    texts = {text.text for text in ElementTree.fromstring(content).iter("{http://www.w3.org/2000/svg}text")}
    assert name == "fan-hyperedges.svg" and texts >= {*"uvwxy", "<a>&\ufffdé"}
    _, content = downloaded(page, button(card(page, "Neighbourhood"), "Save as PNG"))
    pixels = {each for _, each in Image.open(BytesIO(content)).convert("RGB").getcolors(2**24)}
    assert tuple(bytes.fromhex(colour[1:])) in pixels


def test_long_ids_that_differ_in_the_middle_get_labels_that_differ(page, store):
    ids = [f"{'warehouse-' * 5}{middle}{'-shelf' * 9}" for middle in ("north", "south")]
    store.load("long", [("a", "b", id_) for id_ in ids])
    open_view(page, "long", "vertex", id="a")
    for labels in (
        card(page, "Closest neighbours").locator(".chip"),
        drawing(page, "Neighbourhood").locator("text"),
    ):
        for middle in "north", "south":
            expect(labels.filter(has_text=re.compile(f"^warehous….*{middle}.*…$"))).to_have_count(1)


def pieces(page, title):
    """Return how many connected pieces a drawing has."""
    ends = "line => [1, 2].map(end => [...'xy'].map(axis => line.getAttribute(axis + end)).join())"
    lines = drawing(page, title).locator("line").evaluate_all(f"lines => lines.map({ends})")
    return len(hyperfuse.frames(lines, min_size=2))


def test_a_large_frame_is_drawn_around_one_class(page, store):
    store.load("chain", [*CHAIN, (100, 101, "twin")])
    open_view(page, "chain", "frames")
    link(page, "Edge size 3").click()
    expect(page.get_by_text("This frame is large")).to_be_visible()
    assert {"102", "twin"} < circles(page, "Component").keys() and pieces(page, "Component") == 1
    button(card(page, "Classes"), "Next").click()
    page.reload()
    expect(card(page, "Classes")).to_contain_text("11–20 of 201")
    row = card(page, "Classes").get_by_role("listitem").first
    button(row, "draw").click()
    expect(button(drawing(page, "Component"), row.locator(".chip").inner_text())).to_be_attached()


def test_a_small_frame_of_a_large_component_is_drawn_whole(page, store):
    store.load("star", [*(("hub", "rim", at) for at in range(200)), ("hub", "a", "b"), ("b", "c", "d")])
    open_view(page, "star", "frames")
    link(page, "Edge size 3").click()
    names = {re.sub(r"^\d+", "N", name) for name in circles(page, "Frame")}
    assert names == {"hub", "rim", "N + 199 more", *"abcd"}
    expect(button(drawing(page, "Frame"), "Frame edge of 200 hyperedges")).to_be_attached()


@pytest.mark.soak
def test_thousands_of_frames_are_paged_and_drawn_in_one_piece(page, store):
    store.load("trips", hyperfuse.read(shared("data/lists/walmart-trips.txt")))
    open_view(page, "trips")
    expect(card(page, "Finding")).to_contain_text("2,989 of 88,860 vertices fuse")
    tab(page, "Frames").click()
    expect(card(page, "Frames")).to_contain_text("1–15 of 3,728")
    card(page, "Frames").get_by_role("link").first.click()
    assert 0 < len(circles(page, "Component")) < 200 and pieces(page, "Component") == 1
