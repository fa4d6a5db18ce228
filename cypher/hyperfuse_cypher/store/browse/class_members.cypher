// For a page of vertices: whether each is framed, and if it is in wanted classes, its name and their keys.
<<page>>
WITH n, id, [(n)-[:FUSED_INTO]->(c) | c] AS classes
WITH n, id, any(c IN classes WHERE c.hypergraph = $hypergraph AND c.key =~ 'c-[0-9a-f]{16}') AS framed, [
  c IN classes WHERE c.size >= $leastSize AND c.hypergraph = $hypergraph
    AND ($edgeSizes IS NULL OR c.edgeSize IN $edgeSizes)
    AND ($except IS NULL OR NOT c.key IN $except)
  | c.key
] AS keys
RETURN collect(id) AS ids, collect(coalesce(framed, false)) AS framed,
  collect(CASE WHEN keys = [] THEN [] ELSE [<<name(n)>>] + keys END) AS nameAndKeys
