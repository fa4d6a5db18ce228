// A page of classes, the largest first, each with its first few members.
<<match>>
WITH c, f ORDER BY c.size DESC, c.key SKIP $offset LIMIT $limit
RETURN {
  key: c.key, frame: f.key, edgeSize: c.edgeSize, size: c.size,
  sample: COLLECT {
    MATCH (v:<<Vertex>>)-[:FUSED_INTO]->(c)
    WITH v, <<vertexId(v)>> AS id ORDER BY id LIMIT $sample
    RETURN {id: id, name: <<vertexName(v)>>}
  }
} AS item
