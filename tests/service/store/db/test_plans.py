"""The plans of the hot statements, at the moments when the planner goes wrong."""

import pytest

from hyperfuse.store.db import schema
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import DERIVED, HOLDERS, HYPEREDGE, STAGED_LABELS, VERTEX, GraphSource
from hyperfuse.store.db.reports import Attachment
from hyperfuse.store.sync.writer import statement_for
from hyperfuse_cypher import statement
from tests.service.neo4j_server import empty
from tests.service.store.support import MOVIES

ATTACHED = GraphSource("h", Attachment(**MOVIES))
SEVERAL_LABELS = GraphSource("h", Attachment(**MOVIES | {"vertex_label": ["Vertex", "Frame"]}))
FOR_EACH_ROW = {
    "stage_edges": statement("store/load/stage_edges"),
    "memberships": GraphSource("h").statement("read/memberships"),
    "crossing": GraphSource("h").statement("read/crossing"),
    "given ids": VERTEX.statement("read/ids", page=VERTEX.statement("parts/given_page")),
    "given ids, if any": VERTEX.statement("read/given_ids"),
    "touched": GraphSource("h").statement("sync/touched"),
    "touched, attached": ATTACHED.statement("sync/touched"),
    "touched, with our labels": SEVERAL_LABELS.statement("sync/touched"),
    "nodes by id": VERTEX.statement("load/nodes_by_id"),
    "nodes": VERTEX.statement("load/nodes"),
    "stage_changes": statement("store/load/stage_changes"),
    "stored memberships": statement("store/load/memberships"),
    "attached create_links": statement_for(ATTACHED.kind(VERTEX), "create_links"),
    "attached delete_links": statement_for(ATTACHED.kind(HYPEREDGE), "delete_links"),
    **{
        f"{kind.label} {name}": statement_for(kind, name)
        for kind in HOLDERS
        for name in ("create_links", "delete_links", "update_nodes")[: 2 + (kind in DERIVED)]
    },
    "a range of places": ATTACHED.kind(VERTEX).statement("read/refs_in_range"),
}
PAGED = {
    **{f"{kind.label} ids": kind.statement("read/ids") for kind in (VERTEX, HYPEREDGE)},
    **{f"{kind.label} links": kind.statement("read/links") for kind in HOLDERS},
}


@pytest.fixture(params=[0, 500], ids=["empty", "just filled"], scope="module")
def planner(request, driver):
    """Either way, the statistics say that every index is empty."""
    empty(driver)
    schema.ensure(Database(driver))
    driver.execute_query("CALL db.prepareForReplanning()")
    node = "(:Vertex:Hyperedge:Frame:FusionClass:FrameEdge {hypergraph: 'h', id: n, key: n})"
    driver.execute_query(f"UNWIND range(1, $count) AS n CREATE {node}", count=request.param)
    return driver


def operators(planner, text):
    def walk(plan):
        yield f"{plan['operatorType'].split('@')[0]} {plan['args'].get('Details', '')}"
        for child in plan.get("children", []):
            yield from walk(child)

    return list(walk(planner.execute_query(f"EXPLAIN {text}").summary.plan))


@pytest.mark.parametrize("name", FOR_EACH_ROW)
def test_a_row_finds_its_node_by_a_seek_on_its_whole_key(planner, name):
    found = operators(planner, FOR_EACH_ROW[name])
    assert not [each for each in found if "Scan" in each.split()[0] or "(hypergraph)" in each]


@pytest.mark.parametrize("kind", STAGED_LABELS, ids=lambda kind: kind.label)
def test_publishing_scans_only_what_is_staged(planner, kind):
    found = operators(planner, kind.statement("load/promote", Staged=STAGED_LABELS[kind]))
    assert all(STAGED_LABELS[kind] in each for each in found if "Scan" in each.split()[0])


@pytest.mark.parametrize("name", PAGED)
def test_a_page_follows_the_index_and_sorts_nothing(planner, name):
    kinds = {each.split()[0] for each in operators(planner, PAGED[name])}
    assert not {each for each in kinds if "Scan" in each or "Join" in each} | kinds & {"Sort", "Top"}


@pytest.mark.parametrize("kind", [VERTEX, SEVERAL_LABELS.kind(VERTEX)], ids=lambda kind: kind.label)
def test_the_last_node_of_a_label_is_found_without_sorting(planner, kind):
    kinds = {each.split()[0] for each in operators(planner, kind.statement("read/last_place"))}
    assert not kinds & {"Sort", "Top", "AllNodesScan"}
