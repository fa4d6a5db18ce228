"""The upload form, which follows from the declared reading options and the file's own columns."""

import re
from io import BytesIO

from playwright.sync_api import expect

import hyperfuse
from hyperfuse_core.formats.options import LAYOUTS
from tests.service.web.page.controls import alert, button, card, link, type_over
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


def columns(page, title="Columns to read"):
    return page.get_by_role("group", name=title)


def test_layout_and_columns_are_picked_from_lists(page, store):
    rows = ["1,t,Tea", "1,m,Milk", "1,j,Jam", "2,t,Tea", "2,m,Milk", "2,h,Honey"]
    drop(page, "orders.csv", "\n".join(['"<b>order, no.</b>",item,title', *rows]))
    expect(page.get_by_label("Layout").get_by_role("option")).to_have_count(len(LAYOUTS))
    columns(page).get_by_label("title").uncheck()
    expect(card(page, "How it was read")).to_contain_text("6 vertices and 6 hyperedges")

    columns(page).get_by_label("title").check()
    page.get_by_label("Layout").select_option("memberships")
    page.get_by_label("Edge column").select_option("<b>order, no.</b>")
    expect(card(page, "How it was read")).to_contain_text("Choose the vertex column.")
    page.get_by_label("Vertex column").select_option("item")
    page.get_by_label("Name column").select_option("title")
    expect(card(page, "How it was read")).to_contain_text("4 vertices and 2 hyperedges")
    expect(card(page, "How it was read").locator(".chip").first).to_have_text(re.compile("Tea|Milk|Jam"))
    page.get_by_label("Edge sizes").select_option("together")
    button(page, "Load").click()
    expect(link(page, "Why? Honey and Jam")).to_be_visible()
    assert settled(store, "orders").sizes == "together"


def test_only_the_formats_own_options_are_offered_and_refusals_have_buttons(page, store):
    store.load("pairs", [("a", "b", "c")])
    drop(page, "pairs.txt", "a b\nb c\n")
    expect(page.get_by_label("Weight last")).to_be_visible()
    expect(page.get_by_label("Layout")).to_have_count(0)
    button(page, "Apply: least edge size 2").click()
    expect(page.get_by_label("Least edge size")).to_have_value("2")
    page.get_by_label("Name", exact=True).fill("   ")
    button(page, "Load").click()
    expect(alert(page)).to_have_text("Give the hypergraph a name.")
    page.get_by_label("Name", exact=True).fill("pairs")
    button(page, "Load").click()
    expect(alert(page)).to_contain_text("That name is taken")
    expect(alert(page)).not_to_contain_text("mode")
    button(alert(page), "Replace it").click()
    expect(alert(page)).to_be_hidden()
    button(page, "Load").click()
    expect(link(page, "Why? a and c")).to_be_visible()


def test_a_column_that_is_left_out_changes_nothing_else_and_every_note_is_shown(page, store):
    header = "Date,Item 1,Item 2,Item 3\n"
    drop(page, "baskets.csv", header + "2024-01-01,tea,milk,jam\n2024-01-02,milk,jam,coffee\n")
    boxes = columns(page).get_by_role("checkbox")
    for at in range(4):
        boxes.nth(at).uncheck()
    expect(card(page, "How it was read")).to_contain_text("Tick at least one column.")
    for at in 1, 2, 3:
        boxes.nth(at).check()
    expect(card(page, "How it was read")).to_contain_text("4 vertices and 2 hyperedges")
    button(page, "Load").click()
    expect(link(page, "Why? coffee and tea")).to_be_visible()

    store.load(
        "orders", hyperfuse.read(BytesIO(b"Item 1,size\ntea,S\n"), format="csv", columns="Item 1,size")
    )
    drop(page, "orders.csv", "item 1,size\ntea,L\n")
    page.get_by_text("More options").click()
    type_over(page.get_by_role("textbox", name="Columns"), "item 1,size")
    page.get_by_label("If the name is taken").select_option("append")
    with page.expect_response(lambda response: response.status == 201) as stored:
        button(page, "Load").click()
    expect(page.locator(".notices")).to_contain_text("item 1")
    assert any("item 1" in note["text"] for note in stored.value.json()["reading"]["notes"])
    button(page, "Dismiss").first.click()
    settled(store, "orders")


def test_a_header_row_attributes_and_an_upsert(page, store):
    store.load("orders", {"o1": ("tea", "milk", "old")})
    rows = ["Sales,May,2024", "order,item,shop", *(f"o1,{item},Leeds" for item in ("tea", "milk", "jam"))]
    drop(page, "orders.csv", "\n".join(rows))
    page.get_by_text("More options").click()
    type_over(page.get_by_label("Header row"), "2")
    page.keyboard.press("Tab")
    expect(columns(page).get_by_label("shop")).to_be_visible()
    page.get_by_label("Layout").select_option("memberships")
    page.get_by_label("Edge column").select_option("order")
    page.get_by_label("Vertex column").select_option("item")
    columns(page, "Edge attributes").get_by_label("shop").check()
    page.get_by_label("If the name is taken").select_option("upsert")
    button(page, "Load").click()
    expect(card(page, "Finding")).to_be_visible()
    assert settled(store, "orders").edge_count == 1
    assert store.query("MATCH (e:Hyperedge)<--({id: 'jam'}) RETURN e.shop AS shop") == [{"shop": "Leeds"}]
