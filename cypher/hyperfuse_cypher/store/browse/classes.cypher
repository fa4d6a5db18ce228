// A page of the classes of whole frames, the largest first, each with its first few members.
MATCH (f:Frame {hypergraph: $hypergraph}) USING INDEX SEEK f:Frame(hypergraph)
WHERE f.state = 'current' AND f.key =~ 'f-[0-9a-f]{16}'
  AND ($frame IS NULL OR f.key = $frame)
  AND ($edgeSizes IS NULL OR f.edgeSize IN $edgeSizes)
MATCH (f)<-[:IN_FRAME]-(c:FusionClass)
WHERE c.size >= $leastSize
  AND ($except IS NULL OR NOT c.key IN $except)
WITH c, f ORDER BY c.size DESC, c.key SKIP $offset LIMIT $limit
RETURN {
  key: c.key, frame: f.key, edgeSize: c.edgeSize, size: c.size,
  sample: COLLECT {
    MATCH (v:<<Vertex>>)-[:FUSED_INTO]->(c)
    WITH v, <<vertexId(v)>> AS id ORDER BY id LIMIT $sample
    RETURN {id: id, name: <<vertexName(v)>>}
  }
} AS item
