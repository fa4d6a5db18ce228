"""What runs for every edit, or every few seconds, must not read more as the database grows."""

import pytest

from hyperfuse.store.db.model import GraphSource
from hyperfuse.store.db.reports import Attachment
from hyperfuse.store.store import engine_of
from hyperfuse_cypher import statement
from tests.service.store.support import MOVIES

STATEMENTS = {
    "trigger": statement("store/journal/trigger"),
    "entries": statement("store/journal/entries"),
    **{
        name: statement(f"store/journal/{name}") for name in ("retire_entries", "following", "listen", "tidy")
    },
    "derived_counts": statement("store/sync/derived_counts"),
    "touched": GraphSource("h").statement("sync/touched"),
    "touched, attached": GraphSource("h", Attachment(**MOVIES)).statement("sync/touched"),
}


def scans(plan):
    if any(word in plan["operatorType"] for word in ("Scan", "IndexSeek")):
        yield plan["args"].get("Details", "")
    for child in plan.get("children", []):
        yield from scans(child)


@pytest.mark.parametrize("name", STATEMENTS)
def test_only_the_few_bookkeeping_nodes_are_scanned(store, driver, name):
    engine_of(store).ready()
    plan = driver.execute_query(f"EXPLAIN {STATEMENTS[name]}").summary.plan
    assert all(":Hyperfuse" in each or ":Hypergraph" in each for each in scans(plan)), list(scans(plan))
