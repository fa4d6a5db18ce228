// The frame edges with these keys, each with its classes.
UNWIND $keys AS key
MATCH (e:FrameEdge {hypergraph: $hypergraph, key: key}) USING INDEX SEEK e:FrameEdge(hypergraph, key)
RETURN e.key AS key, e.edgeSize AS edgeSize, e.weight AS weight,
  [(c:FusionClass)-[m:FRAME_MEMBER_OF]->(e) | {id: c.key, counts: [m.count]}] AS members
