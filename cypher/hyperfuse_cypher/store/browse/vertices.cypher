// A page of vertices, each with its class in every whole frame. An id or name that equals the search is first.
<<match>>
WITH v, <<vertexId(v)>> AS id, <<vertexName(v)>> AS name
ORDER BY toStringOrNull(id) <> $search, coalesce(toLower(name) <> toLower($search), true), id
SKIP $offset LIMIT $limit
RETURN {
  id: id, name: name,
  classes: COLLECT {
    MATCH (v)-[:FUSED_INTO]->(c)-[:IN_FRAME]->(f)
    WHERE c.hypergraph = $hypergraph AND <<whole(f)>><<wantedFrame>>
    RETURN {key: c.key, frame: f.key, edgeSize: c.edgeSize, size: c.size} ORDER BY c.edgeSize
  }
} AS item
