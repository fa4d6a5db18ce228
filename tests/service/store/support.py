"""Small graphs, and what the database holds, asked in plain Cypher."""

import hyperfuse

FAN = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
MOVIES = {
    "vertex_label": "Person",
    "relationship": "ACTED_IN",
    "edge_label": "Movie",
    "vertex_key": "name",
    "edge_key": "title",
}


def cypher(store, text, /, **parameters):
    return store.query(text, parameters, write=True)


def value(store, text, /, **parameters):
    [row] = store.query(text, parameters)
    return next(iter(row.values()))


def add_edge(store, id_, members, name="h"):
    cypher(
        store,
        """CREATE (e:Hyperedge {hypergraph: $name, id: $id}) WITH e UNWIND $members AS member
        MERGE (v:Vertex {hypergraph: $name, id: member}) CREATE (v)-[:MEMBER_OF]->(e)""",
        name=name,
        id=id_,
        members=list(members),
    )


def delete_edge(store, id_, name="h"):
    cypher(store, "MATCH (e:Hyperedge {hypergraph: $name, id: $id}) DETACH DELETE e", name=name, id=id_)


def everything(store):
    """Every node and relationship with its labels and properties, in a fixed order."""
    nodes = store.query("MATCH (n) RETURN elementId(n) AS at, labels(n) AS labels, properties(n) AS has")
    links = store.query("MATCH (a)-[r]->(b) RETURN elementId(a), type(r), properties(r), elementId(b)")
    return sorted(map(repr, nodes)), sorted(map(repr, links))


def indexes(store):
    """Every index and constraint, as the statements that would create them."""
    rows = store.query("SHOW INDEXES YIELD createStatement")
    return sorted(row["createStatement"] for row in rows)


def labels(store):
    return {row["label"] for row in store.query("MATCH (n) UNWIND labels(n) AS label RETURN DISTINCT label")}


def keys_of(store, vertex):
    """The keys of a vertex's class and frame."""
    text = "MATCH (:Vertex {id: $id})-[:FUSED_INTO]->(c)-[:IN_FRAME]->(f) RETURN [c.key, f.key]"
    return value(store, text, id=vertex)


def assert_whole(store, name="h"):
    """Every frame that says `current` has all that its counts promise."""
    assert not store.query(
        """MATCH (f:Frame {hypergraph: $name, state: 'current'})
        WHERE f.classCount <> COUNT { (:FusionClass)-[:IN_FRAME]->(f) }
          OR f.vertexCount <> COUNT { ()-[:FUSED_INTO]->(:FusionClass)-[:IN_FRAME]->(f) }
          OR f.edgeCount <> COUNT {
            MATCH (f)<-[:IN_FRAME]-()-[:FRAME_MEMBER_OF]->(e) WITH DISTINCT e MATCH ()-[:MAPS_TO]->(e)
            RETURN e }
        RETURN f""",
        {"name": name},
    )


def assert_current(store, edges, name="h", min_size=3):
    """What is stored is the frames of `edges`, and no other derived node is left."""
    frames = hyperfuse.frames(edges, min_size=min_size)
    assert store.show(name)["frames"] == frames.to_dict()["frames"]
    counts = value(
        store,
        """RETURN [COUNT { (:Frame {hypergraph: $name, state: 'current'}) },
          COUNT { (:FusionClass {hypergraph: $name}) }, COUNT { (:FrameEdge {hypergraph: $name}) }]""",
        name=name,
    )
    assert counts == [len(frames), frames.class_count, frames.frame_edge_count]
    assert_whole(store, name)
