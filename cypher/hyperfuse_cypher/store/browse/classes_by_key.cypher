// The classes with these keys whose frames are whole, the largest first, each with its first few members.
UNWIND $keys AS key
MATCH (c:FusionClass {hypergraph: $hypergraph, key: key}) USING INDEX SEEK c:FusionClass(hypergraph, key)
MATCH (c)-[:IN_FRAME]->(f:Frame) WHERE f.state = 'current' AND f.key =~ 'f-[0-9a-f]{16}'
RETURN {
  key: c.key, frame: f.key, edgeSize: c.edgeSize, size: c.size,
  sample: COLLECT {
    MATCH (v:<<Vertex>>)-[:FUSED_INTO]->(c)
    WITH v, <<vertexId(v)>> AS id ORDER BY id LIMIT $sample
    RETURN {id: id, name: <<vertexName(v)>>}
  }
} AS item
ORDER BY c.size DESC, c.key
