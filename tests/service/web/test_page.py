"""The dashboard, in a real Chromium."""

import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

import hyperfuse
from tests.service.web.support import FAN, attach_films, settled
from tests.shared import shared

# Cytoscape keeps its instance on the container.
GRAPH = "element._cyreg.cy"


def card(page, title):
    return page.get_by_role("region", name=title, exact=True)


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def circles(page, title):
    """Each circle's label, colour and place in the drawing."""
    drawing = card(page, title).get_by_role("img")
    expect(drawing.locator("canvas").first).to_be_attached()
    return drawing.evaluate(
        f"element => {GRAPH}.nodes('.circle').map(node =>"
        " ({label: node.data('label'), colour: node.style('background-color'), at: node.renderedPosition()}))"
    )


def open_frame(page, name):
    page.goto(f"#{urlencode({'name': name})}")
    card(page, "Frames").get_by_role("link").first.click()


def test_a_dropped_file_is_previewed_loaded_and_framed(page, store):
    page.goto("")
    expect(page.get_by_role("heading", name="No hypergraphs yet")).to_be_visible()
    page.evaluate(
        """text => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], "orders.csv"));
            document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
        }""",
        "order,product\n1,tea\n1,milk\n1,jam\n2,tea\n2,milk\n2,honey\n",
    )
    reading = card(page, "How it was read")
    expect(reading).to_contain_text("6 vertices and 6 hyperedges, read as: comma-separated table")
    page.get_by_label("Edge column").fill("order")
    page.keyboard.press("Tab")
    expect(reading.get_by_role("alert")).to_contain_text("give both")
    page.get_by_label("Vertex column").fill("product")
    page.keyboard.press("Tab")
    expect(reading).to_contain_text("4 vertices and 2 hyperedges")
    button(page, "Load").click()
    expect(card(page, "Class sizes").get_by_role("listitem")).to_have_text(
        ["1 vertex2 classes", "2 vertices1 class"]
    )
    expect(card(page, "Totals")).to_contain_text("Reduction50%")
    expect(card(page, "Recent runs")).to_contain_text("current")
    assert settled(store, "orders").edge_count == 2


def test_a_frame_is_drawn_beside_its_component(page, store):
    attach_films(store)
    open_frame(page, "films")
    vertices = {circle["label"]: circle for circle in circles(page, "Component")}
    classes = {circle["label"]: circle["colour"] for circle in circles(page, "Frame")}
    assert classes.keys() == {"u", "v, x", "w, y"} and len(set(classes.values())) == 3
    assert {id_: circle["colour"] for id_, circle in vertices.items()} == {
        id_: colour for members, colour in classes.items() for id_ in members.split(", ")
    }
    card(page, "Component").get_by_role("img").click(position=vertices["y"]["at"])
    expect(card(page, "Members").get_by_role("link")).to_have_text(["w", "y"])
    page.reload()
    expect(card(page, "Members").get_by_role("link")).to_have_text(["w", "y"])

    button(card(page, "Frame"), "Cypher").click()
    button(page, "Copy").click()
    expect(page.get_by_text("Copied.")).to_be_visible()
    assert [row["weight"] for row in store.query(page.evaluate("navigator.clipboard.readText()"))] == [3]


@pytest.mark.soak
def test_a_large_frame_says_that_it_is_drawn_in_part(page, store):
    store.load("chain", [(2 * at, 2 * at + 1, 2 * at + 2) for at in range(100)])
    open_frame(page, "chain")
    expect(page.get_by_text("only its heaviest part is drawn: 20 of its 100 frame edges")).to_be_visible()
    button(card(page, "Classes"), "Next").click()
    page.reload()
    expect(card(page, "Classes")).to_contain_text("9–16 of 201")


def tab_to(page, control, key="Tab"):
    for _ in range(30):
        page.keyboard.press(key)
        if control.evaluate("element => element === document.activeElement"):
            return
    pytest.fail("The keyboard cannot reach it.")


def test_two_vertices_are_found_and_proved_by_keyboard_alone(page, store):
    store.load("fan", FAN)
    page.goto("#view=vertices&name=fan")
    for id_ in "v", "x":
        tab_to(page, page.get_by_label("Search vertices"), "Shift+Tab")
        page.keyboard.press("ControlOrMeta+A")
        page.keyboard.type(id_)
        expect(page.get_by_role("row")).to_have_text([re.compile("Vertex"), re.compile(f"^Pick{id_}")])
        tab_to(page, button(page, f"Pick {id_}"))
        page.keyboard.press("Enter")
        expect(button(page, f"Pick {id_}")).to_be_focused()
    tab_to(page, page.get_by_role("link", name="Do they fuse?"), "Shift+Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="v and x fuse at edge size 3")).to_be_visible()
    fold = re.compile("v ≡ xHyperedge 0[uvw]{3}Hyperedge 1[uwx]{3}")
    expect(card(page, "Proof").get_by_role("listitem")).to_have_text([fold])


@pytest.mark.soak
def test_a_proof_with_no_fold_lists_its_weights(page, store):
    edges = ["abx", "cdx", "acp", "bdq", "efp", "ghq", "egy", "fhy"]
    store.load("squares", list(map(tuple, edges)))
    proof = store.explain("squares", "x", "y")
    assert proof.fused and not proof.steps
    page.goto("#view=proof&name=squares&x=x&y=y")
    weights = [str(edge.weight).replace("-", "−") for edge in proof.edges]
    expect(card(page, "Proof").locator("td:first-child")).to_have_text(weights)


def test_ids_stay_exact_and_stay_text(page, store):
    markup, huge = "<img src=x onerror=alert(1)> &amp; #/%2F", 2**62 + 1
    store.load(markup, [("a", markup, 1), ("a", markup, huge), ("a", "b", "1")])
    open_frame(page, markup)
    expect(page.get_by_role("heading", level=1)).to_have_text(markup)
    expect(card(page, "Classes")).to_contain_text(f"1, {huge}")
    expect(card(page, "Classes")).to_contain_text(markup)
    assert len(circles(page, "Component")) == 6 and page.locator("main img").count() == 0
    page.get_by_role("link", name="Vertices").click()
    button(page, f"Pick {huge}").click()
    for id_type, verdict in ("integer", "fuse"), ("text", "do not fuse"):
        button(page.get_by_role("row").filter(has_text=id_type), "Pick 1").click()
        page.get_by_role("link", name="Do they fuse?").click()
        expect(page.get_by_role("heading", name=f"{huge} and 1 {verdict} at edge size 3")).to_be_visible()
        page.go_back()


def test_it_follows_changes_and_recovers_from_errors(page, store):
    page.goto("#name=fan")
    expect(page.get_by_role("alert")).to_contain_text("There is no hypergraph 'fan'")
    store.load("fan", FAN)
    expect(card(page, "Totals")).to_contain_text("Hyperedges3")
    page.context.set_offline(True)
    expect(page.get_by_text("Service unreachable")).to_be_visible()
    store.remove_edges("fan", [1])
    page.context.set_offline(False)
    expect(card(page, "Totals")).to_contain_text("Hyperedges2")


def test_export_recompute_and_delete(page, store):
    store.load("茶/fan", FAN, recompute=False)
    page.goto("")
    page.get_by_role("link", name="茶/fan").click()
    button(page, "Recompute").click()
    expect(card(page, "Totals")).to_contain_text("Classes3")
    button(page, "Export").click()
    with page.expect_download() as download:
        button(page, "Download").click()
    assert download.value.suggested_filename == "茶_fan-frames.hif.json"
    assert hyperfuse.read(download.value.path(), format="hif").vertex_count == 3
    button(page, "Delete").click()
    button(page.get_by_role("dialog"), "Delete").click()
    expect(page.get_by_role("heading", name="No hypergraphs yet")).to_be_visible()
    assert store.hypergraphs() == []


def test_the_token_is_asked_for(page, locked):
    page.goto(locked.url)
    for token, then in ("wrong", "That token was refused."), ("sésame", "No hypergraphs yet"):
        page.get_by_label("Token").fill(token)
        page.keyboard.press("Enter")
        expect(page.get_by_text(then)).to_be_visible()
    button(page, "Forget token").click()
    expect(page.get_by_label("Token")).to_be_visible()


@pytest.mark.soak
def test_it_fits_a_phone_in_both_themes(page, store):
    name = "unbroken" * 20
    store.load(name, [*FAN, ("u", "y", name)])
    page.set_viewport_size({"width": 360, "height": 740})
    page.emulate_media(color_scheme="dark")
    overflow = "document.documentElement.scrollWidth - innerWidth"
    page.goto("")
    for link, title in (name, "Frames"), ("Edge size 3", "Component"), ("Vertices", "Vertices"):
        page.get_by_role("link", name=link).click()
        expect(card(page, title)).to_be_visible()
        assert page.evaluate(overflow) <= 0
    expect(page.locator("body")).to_have_css("background-color", "rgb(15, 17, 23)")
    button(page, "Light theme").click()
    page.reload()
    expect(page.locator("body")).to_have_css("background-color", "rgb(245, 246, 250)")


def test_the_api_docs_need_no_network(page):
    page.goto("docs")
    page.get_by_text("Get Health").click()
    button(page, "Try it out").click()
    button(page, "Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"status": "ok"')


@pytest.mark.soak
def test_thousands_of_frames_are_paged(page, store):
    store.load("trips", hyperfuse.read(shared("data/lists/walmart-trips.txt")))
    page.goto("#name=trips")
    expect(card(page, "Frames")).to_contain_text("1–10 of 3,728")
    card(page, "Frames").get_by_role("link").first.click()
    expect(page.get_by_text("only its heaviest part is drawn")).to_be_visible()
    assert 0 < len(circles(page, "Component")) < 200
