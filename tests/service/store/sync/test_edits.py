"""Any sequence of edits in Cypher, against a fresh computation."""

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule, run_state_machine_as_test

from tests.service.neo4j_server import empty
from tests.service.store.support import add_edge, assert_current, cypher, delete_edge

vertices = st.sampled_from([0, 1, 2, 3, "1", "a", "b", "c", "d"])
EDGE = "MATCH (e:Hyperedge {hypergraph: 'h', id: $edge}) "


def test_stored_frames_follow_any_edits(store, driver):
    class Edits(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            empty(driver)
            self.edges, self.next_id = {0: [0, 1, 2], 1: [0, 1, 3], 2: ["a", "b", "c"]}, 3
            store.load("h", self.edges, min_size=2)

        def pick(self, data):
            return data.draw(st.sampled_from(sorted(self.edges)))

        @rule(members=st.lists(vertices, min_size=2, max_size=4), through_load=st.booleans())
        def add(self, members, through_load):
            if through_load:
                store.load("h", {self.next_id: members}, append=True)
            else:
                add_edge(store, self.next_id, members)
            self.edges[self.next_id], self.next_id = members, self.next_id + 1

        @precondition(lambda self: self.edges)
        @rule(data=st.data())
        def delete(self, data):
            delete_edge(store, edge := self.pick(data))
            del self.edges[edge]

        @rule(vertex=vertices)
        def delete_vertex(self, vertex):
            cypher(store, "MATCH (v:Vertex {hypergraph: 'h', id: $id}) DETACH DELETE v", id=vertex)
            self.edges = {id_: [v for v in members if v != vertex] for id_, members in self.edges.items()}

        @precondition(lambda self: self.edges)
        @rule(data=st.data(), vertex=vertices, count=st.integers(0, 3))
        def set_count(self, data, vertex, count):
            cypher(
                store,
                f"""{EDGE} MERGE (v:Vertex {{hypergraph: 'h', id: $id}})
                WITH v, e OPTIONAL MATCH (v)-[m:MEMBER_OF]->(e) DELETE m
                WITH DISTINCT v, e WHERE $count > 0 CREATE (v)-[:MEMBER_OF {{count: $count}}]->(e)""",
                edge=(edge := self.pick(data)),
                id=vertex,
                count=count,
            )
            self.edges[edge] = [v for v in self.edges[edge] if v != vertex] + [vertex] * count

        @rule()
        def recompute(self):
            store.recompute("h")
            assert_current(store, self.edges, min_size=2)
            assert store.recompute("h", dry_run=True).writes == 0

        def teardown(self):
            self.recompute()

    run_state_machine_as_test(Edits, settings=settings(max_examples=10, stateful_step_count=12))
