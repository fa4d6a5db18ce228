"""Three jobs from start to finish, each by what the page itself offers."""

import json
import re

from playwright.sync_api import expect

import hyperfuse
from tests.service.web.page.browser import FIREFOX
from tests.service.web.page.controls import button, card, downloaded, link, tab
from tests.service.web.support import FAN, serving
from tests.shared import shared


def test_from_an_order_table_to_two_products_that_fuse_and_their_proof(page):
    orders = shared("data/tables/order-details.csv")
    page.goto("")
    page.get_by_label("Drop a file here").set_input_files(orders)
    expect(card(page, "The file").get_by_role("row").nth(1)).to_have_text("102481114.00120")
    button(page, "Apply: edge column orderID, vertex column productID").click()
    expect(card(page, "How it was read")).to_contain_text("77 vertices and 830 hyperedges")
    button(page, "Load").click()

    expect(card(page, "Finding")).to_contain_text("409 hyperedges → 39")
    expect(card(page, "By edge size").get_by_role("row").nth(1)).to_contain_text("size 3everything fuses")
    card(page, "What fuses").get_by_role("link", name="Why?").first.click()
    expect(page.get_by_role("heading", name=re.compile(r"^\d+ and \d+ fuse at edge size 3$"))).to_be_visible()

    proof = json.loads(downloaded(page, button(page, "Download"))[1])
    hypergraph = hyperfuse.read(orders, edge_column="orderID", vertex_column="productID")
    assert proof["fused"] and hyperfuse.check_proof(hypergraph, proof["x"], proof["y"], proof)
    for edge in proof["edges"][:3]:
        expect(link(card(page, "Proof"), str(edge["id"])).first).to_be_visible()


def test_from_the_movie_graph_to_who_fuses_with_an_actor(page, store):
    statements = shared("data/neo4j/movies.cypher").read_text().split(";\n")
    store.query(next(each for each in statements if "ACTED_IN" in each), write=True)
    store.attach("movies", vertex_label="Person", relationship="ACTED_IN", edge_label="Movie")
    page.goto("")
    page.get_by_role("link", name="movies").click()
    tab(page, "Vertices").click()
    page.get_by_role("searchbox").fill("hugo w")
    link(page, "Hugo Weaving").click()
    expect(card(page, "Attributes")).to_contain_text("born1960")
    expect(link(card(page, "Hyperedges"), "Cloud Atlas")).to_be_visible()
    expect(card(page, "Vertex")).to_contain_text("Hugo Weaving fuses with no other vertex")

    # No two casts of the real graph differ in one actor. A sequel in which his part is recast changes that.
    store.query(
        "CREATE (sequel:Movie {title: 'The Matrix Recast'}) WITH sequel MATCH (p:Person)"
        " WHERE p.name IN ['Keanu Reeves', 'Carrie-Anne Moss', 'Laurence Fishburne', 'Al Pacino']"
        " CREATE (p)-[:ACTED_IN]->(sequel)",
        write=True,
    )
    button(page, "Recompute").click()
    expect(card(page, "Vertex").locator("a.chip")).to_have_text(["Al Pacino"])
    link(page, "Why? Hugo Weaving and Al Pacino").click()
    expect(page.get_by_role("heading", name="Hugo Weaving and Al Pacino fuse at edge size 4")).to_be_visible()
    expect(link(card(page, "Proof"), "Keanu Reeves")).to_have_count(2)
    expect(link(card(page, "Proof"), "The Matrix Recast")).to_be_visible()
    tab(page, "Changes").click()
    expect(link(card(page, "Timeline"), "Al Pacino").first).to_be_visible()


def test_from_an_edit_in_cypher_to_its_entry_on_the_timeline(timed_page, store, neo4j, tmp_path):
    page = timed_page
    store.load("fan", FAN)
    with serving(neo4j.env | {"HYPERFUSE_JOURNAL": "true"}, tmp_path, ["--interval", "1"]) as served:
        page.goto(f"{served.url}#name=fan")
        tab(page, "Changes").click()
        expect(card(page, "Timeline")).to_contain_text("No class has changed yet")
        expect(page.get_by_text(re.compile("Followed by (the journal|polling)"))).to_be_visible()

        store.query(
            "CREATE (e:Hyperedge {hypergraph: 'fan', id: 3}) WITH e"
            " MATCH (v:Vertex {hypergraph: 'fan'}) WHERE v.id IN ['v', 'w', 'y']"
            " CREATE (v)-[:MEMBER_OF]->(e)",
            write=True,
        )
        entry = card(page, "Timeline").get_by_role("listitem")
        expect(entry).to_contain_text("became interchangeable")
        expect(link(entry, "u")).to_be_visible()

        # Ten minutes on the page's clock bring no polling. The stream seems silent to it, so it connects
        # again, and refreshes at most once for each new connection.
        expect(page.locator(".status .badge")).to_have_text("current")
        page.clock.run_for("01:00")
        page.wait_for_timeout(1500)
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        page.clock.run_for("10:00")
        expect(entry).to_contain_text("minutes ago")
        refreshes, connections = (sum(path in url for url in asked) for path in ("/changes?", "/events?"))
        # Chromium's clock runs so fast that most are given up before they answer.
        assert refreshes <= 1 + (connections if FIREFOX else connections // 2)

        entry.get_by_role("link", name="Why?").click()
        expect(page.get_by_role("heading", name="fuse at edge size 3")).to_be_visible()
