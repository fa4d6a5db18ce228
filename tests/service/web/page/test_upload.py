"""The upload form, which follows from the declared reading options and the file's own columns."""

from playwright.sync_api import expect

from hyperfuse_core.formats.options import LAYOUTS
from tests.service.web.page.controls import button, card, link
from tests.service.web.support import settled


def drop(page, name, text):
    page.goto("")
    expect(page.get_by_label("Drop a file here")).to_be_attached()
    page.evaluate(
        """([name, text]) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], name));
            document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
        }""",
        [name, text],
    )


def test_layout_and_columns_are_picked_from_lists(page, store):
    rows = ["1,t,Tea", "1,m,Milk", "1,j,Jam", "2,t,Tea", "2,m,Milk", "2,h,Honey"]
    drop(page, "orders.csv", "\n".join(['"<b>order, no.</b>",item,title', *rows]))
    expect(page.get_by_label("Layout").get_by_role("option")).to_have_count(len(LAYOUTS))
    page.get_by_role("checkbox", name="title").uncheck()
    expect(card(page, "How it was read")).to_contain_text("6 vertices and 6 hyperedges")

    page.get_by_label("Layout").select_option("memberships")
    page.get_by_label("Edge column").select_option("<b>order, no.</b>")
    expect(card(page, "How it was read")).to_contain_text("Choose the vertex column.")
    page.get_by_label("Vertex column").select_option("item")
    page.get_by_label("Name column").select_option("title")
    expect(card(page, "How it was read")).to_contain_text("4 vertices and 2 hyperedges")
    page.get_by_label("Edge sizes").select_option("together")
    button(page, "Load").click()
    expect(link(page, "Why? Honey and Jam")).to_be_visible()
    assert settled(store, "orders").sizes == "together"


def test_only_the_formats_own_options_are_offered_and_refusals_have_buttons(page, store):
    store.load("pairs", [("a", "b", "c")])
    drop(page, "pairs.txt", "a b\nb c\n")
    expect(page.get_by_label("Weight last")).to_be_visible()
    expect(page.get_by_label("Layout")).to_have_count(0)
    button(page, "Apply: min size 2").click()
    expect(page.get_by_label("Least edge size")).to_have_value("2")
    button(page, "Load").click()
    button(page.get_by_role("alert"), "Apply: mode replace").click()
    button(page, "Load").click()
    expect(link(page, "Why? a and c")).to_be_visible()
