// A page of the frames that are not being written, those with the most hyperedges first.
MATCH (f:Frame {hypergraph: $hypergraph})
WHERE f.state IN ['current', 'failed'] AND f.key =~ 'f-[0-9a-f]{16}'
  AND ($edgeSize IS NULL OR f.edgeSize = $edgeSize)
  AND ($stable IS NULL OR f.stable = $stable)
WITH f ORDER BY f.edgeCount DESC, f.edgeSize, f.key SKIP $offset LIMIT $limit
RETURN properties(f) AS item
