// For a page of vertices: each one's name, whether it is framed, and the keys of its classes that are wanted.
<<page>>
WITH n, id, [(n)-[:FUSED_INTO]->(c) WHERE c.hypergraph = $hypergraph AND <<ourClass(c)>> | c] AS classes
RETURN collect(id) AS ids, collect([<<name(n)>>]) AS names, collect(classes <> []) AS framed, collect([
  c IN classes WHERE c.size >= $leastSize
    AND ($edgeSizes IS NULL OR c.edgeSize IN $edgeSizes)
    AND ($except IS NULL OR NOT c.key IN $except)
  | c.key
]) AS keys
