"""Print a small database in today's stored format, as Cypher statements.

Usage: python scripts/dump_fixture.py > tests/service/released/format-N.cypher
"""

import io
import json
import tempfile
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

import hyperfuse
from hyperfuse.connection import open_store
from hyperfuse.settings import load_settings

ANNOTATED = {
    "metadata": {"about": "made up"},
    "nodes": [
        {"node": "a", "weight": 2, "attrs": {"name": "Ada", "id": "hers", "nested": {"x": 1}}},
        {"node": "alone"},
    ],
    "incidences": [
        {"edge": "e", "node": "a", "direction": "head", "attrs": {"multiplicity": 2}},
        {"edge": "e", "node": 1},
        {"edge": 7, "node": "a", "attrs": {"multiplicity": 2}},
        {"edge": 7, "node": "1"},
        {"edge": "pair", "node": "a"},
        {"edge": "pair", "node": "é"},
    ],
}
CASTS = """UNWIND [['Dawn', 'Ada', 'Bo', 'Cy'], ['Dusk', 'Ada', 'Bo', 'Di']] AS row
CREATE (f:Film {title: row[0]})
FOREACH (name IN row[1..] | MERGE (a:Actor {name: name}) CREATE (a)-[:CAST_IN]->(f))"""

FOLLOWED = """MATCH (a:Actor)-[:CAST_IN]->(f) WHERE a.name <> $not UNWIND [a.name, 'crew'] AS vertex
RETURN DISTINCT f.title AS hyperedge, vertex, f.title AS title"""


def fill(store: hyperfuse.Store) -> None:
    store.load("fan", [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y"), ("u", "v", "p", "q")])
    store.load("annotated", hyperfuse.read(io.BytesIO(json.dumps(ANNOTATED).encode())), min_size=2)
    store.query(CASTS, write=True)
    store.attach(
        "casts",
        vertex_label="Actor",
        relationship="CAST_IN",
        edge_label="Film",
        vertex_key="name",
        edge_key="title",
    )
    store.query("MATCH (a:Actor {name: 'Cy'}), (f:Film) CREATE (a)-[:WROTE]->(f)", write=True)
    store.attach(
        "crews",
        vertex_label="Actor",
        relationship=["CAST_IN", "WROTE"],
        edge_label="Film",
        vertex_key="name",
        edge_key="title",
        direction="vertex-to-edge",
        distinct=True,
    )
    store.load("mixed", [("a", "b", "c"), ("a", "b", "d", "e")], sizes="together", name_property="title")
    store.add_edges("mixed", [("a", "b", "d", "f")])
    store.load_query("followed", FOLLOWED, {"not": "Bo"}, follow=True, edge_attributes=["title"])


def statements(store: hyperfuse.Store) -> Iterator[str]:
    for what in (
        "CONSTRAINTS YIELD createStatement",
        "RANGE INDEXES YIELD createStatement, owningConstraint AS c WHERE c IS NULL",
    ):
        yield from sorted(row["createStatement"] for row in store.query(f"SHOW {what}"))
    nodes = store.query(
        "MATCH (n) RETURN elementId(n) AS ref, labels(n)[0] AS label, n ORDER BY n.hypergraph, label"
    )
    names = {row["ref"]: f"n{at}" for at, row in enumerate(nodes)}
    links = store.query(
        "MATCH (a)-[r]->(b) RETURN elementId(a) AS a, type(r) AS type, properties(r) AS r, elementId(b) AS b"
    )
    yield "\n".join(
        [f"CREATE ({names[row['ref']]}:{row['label']}{_map(row['n'])})" for row in nodes]
        + [
            f"CREATE ({names[row['a']]})-[:{row['type']}{_map(row['r'])}]->({names[row['b']]})"
            for row in links
        ]
    )


def _map(properties: dict[str, Any]) -> str:
    def literal(value: Any) -> str:
        return f"datetime('{value.isoformat()}')" if isinstance(value, datetime) else json.dumps(value)

    pairs = ", ".join(f"{name}: {literal(value)}" for name, value in sorted(properties.items()))
    return f" {{{pairs}}}" if pairs else ""


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        settings = load_settings(home=Path(home)).model_copy(update={"uri": None, "database": None})
        try:
            with open_store(settings) as opened:
                fill(opened)
                print("// A database as a release stored it. Never edit this file.")
                print(*statements(opened), sep=";\n", end=";\n")
        finally:
            settings.local_server().stop()
