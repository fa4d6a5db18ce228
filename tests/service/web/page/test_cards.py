"""The Cypher of every card gives that card's rows."""

import re

import pytest
from playwright.sync_api import expect

from tests.service.web.page.controls import button, card, circles, drawing, open_view
from tests.service.web.support import FAN, store_with

# At size 3 twelve pages fuse, and all other vertices are outliers. At size 4 nothing fuses.
EDGES = [*(("s", "t", f"p{page:02}") for page in range(12)), *FAN, ("v", "a", "b", "c")]


@pytest.fixture(scope="module")
def store(driver):
    yield from store_with(driver, book=EDGES)


def texts(within, selector):
    return within.locator(selector).all_text_contents()


def cells(within):
    return [texts(row, "td") for row in within.locator("tbody tr").all()]


def ids(vertices):
    return [str(each["id"]) for each in vertices]


def classes(found, rows):
    shown = [(texts(row, ".count"), texts(row, ".chip")) for row in found.get_by_role("listitem").all()]
    assert shown == [([str(row["size"])], ids(row["sample"])) for row in rows]


def layers(found, rows):
    form = "Edge size {edgeSize}|{fusedVertexCount} of {vertexCount}|"
    form += "{fusedClassCount}|{outlierCount}|{frameCount}"
    assert ["|".join([row[0], *row[3:7]]) for row in cells(found)] == [form.format(**row) for row in rows]
    reductions = [list(map(int, re.findall(r"\d+", row[7]))) for row in cells(found)]
    assert reductions == [[row["edgeCount"], row["frameEdgeCount"]] for row in rows]


def class_sizes(found, rows):
    bars = [list(map(int, re.findall(r"\d+", text))) for text in texts(found, "[role=listitem]")]
    assert bars == [[row["size"], row["count"]] for row in rows]


def frames(found, rows):
    assert [row[2:4] for row in cells(found)] == [
        [str(row["vertexCount"]), str(row["classCount"])] for row in rows
    ]


def vertices(found, rows):
    assert texts(found, "td a[href*='view=vertex'], .member .chip") == ids(rows)


def vertex(found, rows):
    fused, alone = rows
    assert texts(found, "li .chip") == [id_ for id_ in ids(fused["sample"]) if id_ != "v"]
    assert f"alone in its class at edge size {alone['edgeSize']}" in found.inner_text()


def hyperedge(found, rows):
    vertices(found, rows)
    sizes = [each["size"] for row in rows for each in row["classes"]]
    assert [row[1] for row in cells(found)] == [["Alone", "Fuses with 1 other"][size - 1] for size in sizes]


def neighbours(found, rows):
    assert texts(found, "a") == ids(rows)


def memberships(found, rows):
    title = found.get_attribute("aria-label")
    assert circles(found, title).keys() == {row["membership"]["nodes"][0]["id"] for row in rows}
    expect(drawing(found, title).locator(".link")).to_have_count(len(rows))


def frame_edges(found, rows):
    expect(found.locator(".square text")).to_have_text([str(row["weight"]) for row in rows])


def test_every_card(page, store):
    fused = store.classes("book")[1]
    answers, around = {"What fuses": classes, "What stands out": classes}, {"Neighbourhood": memberships}
    views = [
        (None, {}, answers | {"By edge size": layers}),
        ("classes", {"edgeSize": 3}, answers | {"Class sizes": class_sizes}),
        ("class", {"class": fused.key}, around | {"Members": vertices}),
        ("vertices", {"search": "P0"}, {"Vertices": vertices}),
        ("vertex", {"id": "v"}, around | {"Vertex": vertex, "Closest neighbours": neighbours}),
        ("edge", {"id": 12}, around | {"Hyperedge": hyperedge, "Closest neighbours": neighbours}),
        ("frames", {"stable": "false"}, {"Frames": frames}),
        (
            "frame",
            {"frame": fused.frame},
            {"Component": memberships, "Frame": frame_edges, "Classes": classes},
        ),
    ]
    for view, route, checks in views:
        open_view(page, "book", view, **route)
        expect(card(page, [*checks][-1])).to_be_visible()
        expect(page.get_by_role("main")).to_have_attribute("aria-busy", "false")
        for title, check in checks.items():
            button(card(page, title), "Cypher").dispatch_event("click")
            rows = [row.get("item", row) for row in store.query(page.locator("dialog pre").text_content())]
            page.keyboard.press("Escape")
            assert rows, title
            check(card(page, title), rows)
        assert button(page, "Cypher").count() == len(checks), view
