"""What an open page does when settings, names, classes or the hypergraph itself change under it."""

from playwright.sync_api import expect

from tests.service.web.page.controls import alert, button, card, link, open_view, tab, type_over
from tests.service.web.support import FAN


def test_the_chart_and_the_verdicts_follow_the_filter_an_edit_and_the_sizes(page, store):
    store.load("mixed", [*FAN[:2], tuple("abcd"), tuple("efgh")])
    open_view(page, "mixed", "classes")
    sizes, bars = (
        page.get_by_label("Edge size", exact=True),
        card(page, "Class sizes").get_by_role("listitem"),
    )
    expect(bars).to_have_text(["1 vertex10 classes", "2 vertices1 class"])
    sizes.select_option("4")
    expect(bars).to_have_text(["1 vertex8 classes"])
    store.add_edges("mixed", [tuple("abce")])
    expect(bars).to_have_text(["1 vertex6 classes", "2 vertices1 class"])
    expect(sizes.get_by_role("option", selected=True)).to_have_text("Edge size 4: some fuse")

    button(page, "Settings").click()
    page.get_by_role("dialog").get_by_label("Edge sizes").select_option("together")
    button(page, "Apply").click()
    expect(card(page, "What fuses").get_by_role("listitem")).to_have_count(2)
    tab(page, "Changes").click()
    entry = card(page, "Timeline").get_by_role("listitem").filter(has_text="edge size 4")
    entry.get_by_role("link", name="Why?").first.click()
    expect(page.get_by_role("heading", name="fuse with all sizes together")).to_be_visible()


def test_a_merged_class_and_a_deleted_hypergraph_say_what_happened(page, store):
    store.load("pairs", [*map(tuple, ["abp", "abq", "abr", "cdx", "cdy"])])
    store.load("other", FAN, recompute=False)
    open_view(page, "pairs", "class", **{"class": store.classes("pairs")[1].key})
    expect(card(page, "Members").locator(".chip")).to_have_text(["x", "y"])
    store.add_edges("pairs", [tuple("abx")])
    expect(alert(page)).to_contain_text("became interchangeable")
    link(page, "Open the merged class").click()
    expect(card(page, "Members").locator(".chip")).to_have_text([*"pqrxy"])

    button(page, "Delete").click()
    page.go_back()
    expect(page.get_by_role("dialog")).to_have_count(0)
    store.query("MATCH (h:Hypergraph {name: 'pairs'}) SET h.pending = 'drop'", write=True)
    expect(alert(page)).to_contain_text("pairs was deleted")
    store.drop("pairs")
    link(page, "All hypergraphs").click()
    expect(page.get_by_role("heading", level=2)).to_have_text(["other"])


def test_settings_are_applied_by_enter_cleared_and_questioned(page, store):
    store.load("fan", FAN)
    store.query("MATCH (v:Vertex) SET v.dish = 'Dish ' + v.id", write=True)
    open_view(page, "fan", "vertices", x="v", xType="text")
    tray = card(page, "Vertices").locator(".marked")

    def enter(label, value):
        if not page.get_by_role("dialog").count():
            button(page, "Settings").click()
        type_over(page.get_by_label(label), value)
        page.keyboard.press("Enter")

    enter("Least edge size", "1")
    expect(page.get_by_role("dialog")).to_contain_text("“Least edge size” must be at least 2, not 1.")
    type_over(page.get_by_label("Least edge size"), "3")
    enter("The property that names a vertex", "dish")
    expect(tray).to_have_text("Dish v")
    store.query("MATCH (v:Vertex {id: 'v'}) SET v.dish = 'Crème brûlée'", write=True)
    expect(tray).to_have_text("Crème brûlée")
    for typed, found in ("creme", "Crème brûlée v"), ("dish u ", "Dish u u"):
        page.get_by_role("searchbox").fill(typed)
        expect(page.locator("td:nth-child(2)")).to_have_text([found])

    enter("The property that names a vertex", "dsih")
    expect(page.locator(".notices")).to_contain_text("No vertex of 'fan' has the property 'dsih'")
    expect(page.get_by_role("dialog")).to_have_count(0)
    enter("The property that names a vertex", "")
    expect(page.locator(".notices")).to_be_empty()
    assert store.info("fan").name_property is None


def test_the_timeline_says_how_many_changes_it_leaves_out(page, store):
    store.load("many", [(f"a{at}", f"b{at}", f"c{at}") for at in range(30)])
    store.add_edges("many", [(f"a{at}", f"b{at}", f"d{at}") for at in range(30)])
    open_view(page, "many")
    expect(card(page, "What changed")).to_contain_text("Not shown: 27 more changes of this run.")
    tab(page, "Changes").click()
    expect(card(page, "Timeline")).to_contain_text("Not shown: 10 more changes")
