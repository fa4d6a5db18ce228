"""On an empty database the planner has no statistics, which is when it goes wrong."""

import pytest

from hyperfuse.store.model import HOLDERS, HYPEREDGE, STAGED_LABELS, VERTEX, Source
from hyperfuse.store.results import Attachment
from hyperfuse.store.write import statement_for
from hyperfuse_cypher import statement
from tests.service.store.support import MOVIES

ATTACHED = Source("h", Attachment(**MOVIES))
FOR_EACH_ROW = {
    "stage_edges": statement("store/load/stage_edges"),
    "existing": VERTEX.statement("load/existing"),
    "attached create_links": statement_for(ATTACHED.kind(VERTEX), "create_links"),
    "attached delete_links": statement_for(ATTACHED.kind(HYPEREDGE), "delete_links"),
    **{
        f"{kind.label} {name}": statement_for(kind, name)
        for kind in HOLDERS
        for name in ("create_links", "delete_links", "update_nodes")
    },
}
PAGED = {
    "memberships": Source("h").membership_statement("read/memberships"),
    **{f"{kind.label} links": kind.statement("read/links") for kind in HOLDERS},
}


def operators(store, driver, text):
    def walk(plan):
        yield f"{plan['operatorType'].split('@')[0]} {plan['args'].get('Details', '')}"
        for child in plan.get("children", []):
            yield from walk(child)

    store._ready()
    driver.execute_query("CALL db.prepareForReplanning()")
    return list(walk(driver.execute_query(f"EXPLAIN {text}").summary.plan))


@pytest.mark.parametrize("name", FOR_EACH_ROW)
def test_a_row_finds_its_node_by_a_seek_on_its_whole_key(store, driver, name):
    found = operators(store, driver, FOR_EACH_ROW[name])
    assert not [each for each in found if "Scan" in each.split()[0] or "(hypergraph)" in each]


@pytest.mark.parametrize("kind", STAGED_LABELS, ids=lambda kind: kind.label)
def test_publishing_scans_only_what_is_staged(store, driver, kind):
    found = operators(store, driver, kind.statement("load/absorb", Staged=STAGED_LABELS[kind]))
    assert all(STAGED_LABELS[kind] in each for each in found if "Scan" in each.split()[0])


@pytest.mark.parametrize("name", PAGED)
def test_a_page_follows_the_index_and_sorts_nothing(store, driver, name):
    kinds = {each.split()[0] for each in operators(store, driver, PAGED[name])}
    assert not {each for each in kinds if "Scan" in each or "Join" in each} | kinds & {"Sort", "Top"}
