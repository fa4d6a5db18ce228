// The frames of the classes with these keys.
UNWIND $keys AS key
MATCH (c:FusionClass {hypergraph: $hypergraph, key: key}) USING INDEX SEEK c:FusionClass(hypergraph, key)
MATCH (c)-[:IN_FRAME]->(f:Frame) WHERE f.state = 'current' AND f.key =~ 'f-[0-9a-f]{16}'
  AND ($frame IS NULL OR f.key = $frame)
RETURN key, f.key AS frame, f.edgeSize AS edgeSize, f.vertexCount AS frameSize
