// A page of vertices, each with its class in every whole frame. An id that equals the search comes first.
<<match>>
WITH v ORDER BY toStringOrNull(v.<<key>>) <> $search, v.<<key>> SKIP $offset LIMIT $limit
RETURN {
  id: v.<<key>>, name: toStringOrNull(coalesce(v.name, v.label)),
  classes: COLLECT {
    MATCH (v)-[:FUSED_INTO]->(c:FusionClass)-[:IN_FRAME]->(f:Frame)
    WHERE c.hypergraph = $hypergraph AND f.state = 'current'
    RETURN {key: c.key, frame: f.key, edgeSize: c.edgeSize, size: c.size} ORDER BY c.edgeSize
  }
} AS item
