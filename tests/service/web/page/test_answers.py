"""What the page says of a hypergraph: its finding, its classes, one vertex or hyperedge, and proofs."""

import codecs
import csv
import io
import re
from itertools import combinations

from playwright.sync_api import expect

import hyperfuse
from tests.service.web.page.controls import alert, button, card, circles, downloaded, link, open_view, tab
from tests.service.web.support import FAN


def test_an_empty_page_explains_fusion_and_loads_an_example(page):
    page.goto("")
    expect(page.get_by_role("img", name="tea and coffee are one vertex")).to_be_visible()
    button(page, "fuse").click()
    expect(page.get_by_text("Two vertices fuse when every signal")).to_be_visible()
    page.keyboard.press("Escape")
    held = []
    page.route(re.compile("examples/lunch"), lambda route: held.append(route))
    button(page, "Load an example").click()
    expect(page.get_by_role("progressbar", name="Loading the example")).to_be_visible()
    held[0].continue_()
    expect(page.get_by_role("heading", name="12 of 16 vertices fuse, in 6 classes.")).to_be_visible()
    expect(page.get_by_role("img", name="16 vertices = 12 fused + 4 alone")).to_be_visible()
    link(page, "hyperfuse").click()
    expect(page.get_by_role("link", name="demo-lunch")).to_contain_text("11 hyperedges → 5")


def test_outliers_are_listed_saved_and_proved(page, store):
    store.load("dense", [*combinations("abcdef", 3), ("a", "odd", "one")])
    open_view(page, "dense")
    expect(
        page.get_by_role("heading", name="Everything fuses into one class, except 2 vertices")
    ).to_be_visible()
    outliers = card(page, "What stands out")
    expect(outliers.locator(".chip")).to_have_count(2)
    _, content = downloaded(page, button(outliers, "CSV"))
    assert content.startswith(codecs.BOM_UTF8)
    cells = {cell for row in csv.reader(content.decode("utf-8-sig").splitlines()) for cell in row}
    assert cells & {"a", "odd", "one"} == {"odd", "one"}
    button(outliers, "Why? odd stands out").click()
    expect(page.get_by_role("heading", name="odd and a do not fuse at edge size 3")).to_be_visible()

    page.go_back()
    link(card(page, "What fuses"), "The class of 6 vertices").click()
    expect(card(page, "Members").get_by_role("link", name="Why?")).to_have_count(6)
    link(page, "Why? a and f").click()
    expect(page.get_by_role("heading", name="a and f fuse at edge size 3")).to_be_visible()


def test_advice_is_applied_and_sizes_are_switched(page, store):
    # Only with all sizes together is there a chain of hyperedges that ties x to y.
    store.load("mixed", [*map(tuple, ["abx", "cdy", "abpq", "cdpq", "mn", "no"])])
    open_view(page, "mixed")
    expect(card(page, "Finding")).to_contain_text("Nothing fuses.")
    button(page, "Sizes together").click()
    expect(card(page, "Finding")).to_contain_text("2 of 11 vertices fuse, in 1 class.")
    expect(card(page, "Finding")).to_contain_text("Rank4")
    link(page, "Why? x and y").click()
    expect(page.get_by_role("heading", name="x and y fuse with all sizes together")).to_be_visible()
    weights = [str(edge.weight).replace("-", "−") for edge in store.explain("mixed", "x", "y").edges]
    expect(card(page, "Proof").locator("td:first-child")).to_have_text(weights)
    assert len(circles(page, "The proof's hyperedges")) == 8
    tab(page, "Findings").click()
    button(page, "Sizes apart").click()
    expect(card(page, "Finding")).to_contain_text("Nothing fuses.")
    button(page, "Apply: least edge size 2").click()
    expect(link(page, "Why? m and o")).to_be_visible()
    assert (store.info("mixed").sizes, store.info("mixed").min_size) == ("apart", 2)


def test_a_verdict_with_no_proof_is_marked_as_probable(page, store, monkeypatch):
    """A proof past the real limit takes minutes, so the answer comes from this process, with a lower one."""
    store.load("squares", [*map(tuple, ["abx", "cdx", "acp", "bdq", "efp", "ghq", "egy", "fhy"])])
    monkeypatch.setattr("hyperfuse_core.proofs.exact.MOST_BITS", 1)
    answer = store.explain("squares", "x", "y").to_dict()
    page.route("**/explain?*", lambda route: route.fulfill(json=answer))
    open_view(page, "squares", "proof", x="x", y="y")
    expect(page.get_by_role("heading", name="x and y probably fuse at edge size 3")).to_be_visible()
    expect(card(page, "Proof")).to_contain_text(answer["reason"])


def test_a_vertex_and_a_hyperedge_are_opened_and_the_name_is_picked(page, store):
    store.load("fan", FAN)
    store.query("MATCH (v:Vertex) SET v.dish = 'Dish ' + v.id, v.price = 3", write=True)
    open_view(page, "fan", "vertex", id="v")
    expect(card(page, "Attributes")).to_contain_text("price3")
    button(page, "Use dish as the name").click()
    expect(link(card(page, "Vertex"), "Why? Dish v and Dish x")).to_be_visible()
    expect(card(page, "Closest neighbours").get_by_role("link")).to_have_text(["Dish u", "Dish w"])
    link(card(page, "Hyperedges"), "0").click()
    expect(card(page, "Hyperedge")).to_contain_text("After fusion it equals 2 others")
    rows = ["VertexClass", "Dish uAlone", "Dish vFuses with 1 other", "Dish wFuses with 1 other"]
    expect(card(page, "Hyperedge").get_by_role("row")).to_have_text(rows)
    button(page, "Settings").click()
    page.get_by_label("The property that names a vertex").fill("price")
    button(page, "Apply").click()
    expect(card(page, "Hyperedge").locator("a.chip")).to_have_text(["3"] * 3)


def test_ids_stay_exact_and_stay_text(page, store):
    markup, huge = "<img src=x onerror=alert(1)> &amp; #/%2F", 2**62 + 1
    store.load(markup, [("a", markup, 1), ("a", markup, huge), ("a", "b", "1")])
    open_view(page, markup)
    expect(page.get_by_role("heading", level=1)).to_have_text(markup)
    expect(card(page, "What fuses").locator(".chip")).to_have_text(["1", str(huge)])
    link(page, str(huge)).click()
    link(card(page, "Closest neighbours"), markup).click()
    expect(card(page, "Vertex")).to_contain_text(f"{markup} fuses with no other")
    assert markup in circles(page, "Neighbourhood") and page.locator("main img").count() == 0
    tab(page, "Vertices").click()
    button(page, f"Pick {huge}").click()
    for id_type, verdict in ("integer", "fuse"), ("text", "do not fuse"):
        button(page.get_by_role("row").filter(has_text=id_type), "Pick 1").click()
        link(page, "Do they fuse?").click()
        expect(page.get_by_role("heading", name=f"{huge} and 1 {verdict} at edge size 3")).to_be_visible()
        page.go_back()


def test_export_recompute_and_delete(page, store):
    store.load("茶/fan", FAN, recompute=False)
    page.goto("")
    page.get_by_role("link", name="茶/fan").click()
    expect(card(page, "Progress").get_by_role("progressbar")).to_be_visible()
    assert not re.search(r"\b0\b", page.locator("main").inner_text())
    button(page, "Recompute").click()
    expect(card(page, "Finding")).to_contain_text("4 of 5 vertices fuse")
    button(page, "Export").click()
    name, content = downloaded(page, button(page, "Download"))
    assert name == "茶_fan-frames.hif.json"
    assert hyperfuse.read(io.BytesIO(content), format="hif").vertex_count == 3
    button(page, "Delete").click()
    button(page.get_by_role("dialog"), "Delete").click()
    expect(page.get_by_text("No hypergraphs yet")).to_be_visible()
    assert store.hypergraphs() == []


def test_it_follows_changes_and_recovers_from_errors(page, store):
    open_view(page, "fan")
    expect(alert(page)).to_contain_text("There is no hypergraph 'fan'")
    store.load("fan", FAN)
    expect(card(page, "Finding")).to_contain_text("3 hyperedges → 1")
    page.context.set_offline(True)
    expect(page.get_by_text("Service unreachable", exact=True)).to_be_visible()
    store.remove_edges("fan", [1])
    page.context.set_offline(False)
    expect(card(page, "Finding")).to_contain_text("Nothing fuses.")
    expect(card(page, "What changed")).to_contain_text("are no longer interchangeable")
    store.drop("fan")
    expect(alert(page)).to_contain_text("fan was deleted")
