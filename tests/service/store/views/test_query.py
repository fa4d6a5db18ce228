"""Users' own Cypher, on a real Neo4j."""

from datetime import UTC, date, datetime, time

import pytest

from hyperfuse import InputError
from hyperfuse.store.views.query import Typed


@pytest.mark.parametrize(
    ("typed", "value"),
    [("17", 17), ("007", "007"), ('"17"', "17"), ("[1.5, true]", [1.5, True]), ("NaN", "NaN"), ("", "")],
)
def test_a_typed_value_in_raw_cypher_is_json_or_else_text(store, typed, value):
    rows = store.query("RETURN $typed AS typed, $plain AS plain", {"typed": Typed(typed), "plain": typed})
    assert rows == [{"typed": value, "plain": typed}]


def test_an_empty_answer_has_its_columns(store):
    rows = store.query("MATCH (n:Nothing) RETURN n.b AS b, n.a AS a")
    assert (rows, rows.columns) == ([], ["b", "a"])


def test_values_are_plain_and_keep_their_properties(store):
    [row] = store.query(
        """
        CREATE path = (a:A {on: date('2024-02-29')})-[r:R {count: 2}]->(:B {n: 1})
          <-[:S {at: localtime('10:30')}]-()
        RETURN a, r, path, {when: [datetime('2024-02-29T12:00Z')]} AS nested, duration('P1M2D') AS span,
          point({x: 1, y: 2}) AS place
        """,
        write=True,
    )
    node, relationship = {"on": date(2024, 2, 29)}, {"type": "R", "properties": {"count": 2}}
    backward = {"type": "S", "properties": {"at": time(10, 30)}, "forward": False}
    assert row == {
        "a": node,
        "r": relationship,
        "path": {
            "nodes": [node, {"n": 1}, {}],
            "relationships": [relationship | {"forward": True}, backward],
        },
        "nested": {"when": [datetime(2024, 2, 29, 12, tzinfo=UTC)]},
        "span": "P1M2D",
        "place": {"srid": 7203, "coordinates": [1.0, 2.0]},
    }
    assert (type(row["a"]["on"]), type(row["nested"]["when"][0])) == (date, datetime)


@pytest.mark.parametrize(
    "cypher",
    [
        "CREATE (:Note)",
        "CALL () { CREATE (:Note) } IN TRANSACTIONS",
        "CREATE INDEX notes FOR (n:Note) ON n.text",
    ],
)
def test_a_write_needs_saying_so(store, cypher):
    with pytest.raises(InputError, match="Add write=True"):
        store.query(cypher)
    assert store.query("MATCH (n) RETURN n") == store.query("SHOW INDEXES WHERE name = 'notes'") == []


@pytest.mark.parametrize(
    ("cypher", "given", "message"),
    [
        ("MATCH (n)\nRETRUN n", {}, r'(?s)line 2, column 1.*"RETRUN n"\s+\^'),
        ("RETURN $absent", {}, "absent. Give each in parameters"),
        ("RETURN 1 / $zero", {"zero": 0}, "by zero"),
        ("RETURN $huge", {"huge": Typed("9" * 30)}, "cannot take"),
        ("RETURN $odd", {"odd": object()}, "cannot take"),
    ],
)
def test_a_fault_in_raw_cypher_is_bad_input(store, cypher, given, message):
    with pytest.raises(InputError, match=message):
        store.query(cypher, given)
    assert store.query("RETURN 1 AS one") == [{"one": 1}]


def test_rows_carry_what_changed_and_neo4js_warnings(store):
    assert store.query("CREATE (:Note {n: 1})", write=True).counters == {
        "nodes_created": 1,
        "properties_set": 1,
        "labels_added": 1,
    }
    known, unknown = store.query("MATCH (n:Note) RETURN n"), store.query("MATCH (n:NeverUsed) RETURN n")
    assert (known.counters, known.warnings) == ({}, [])
    assert len(unknown.warnings) == 1 and "NeverUsed" in unknown.warnings[0]
