// One bounded step of saying that no frame of a hypergraph is whole.
MATCH (f:Frame) USING INDEX SEEK f:Frame(hypergraph, key)
WHERE f.hypergraph = $hypergraph AND f.key > $after AND f.key =~ 'f-[0-9a-f]{16}'
WITH f ORDER BY f.hypergraph, f.key LIMIT $rows
FOREACH (whole IN CASE WHEN f.state = 'current' THEN [f] END | SET whole.state = 'updating')
RETURN count(f) AS done, max(f.key) AS last
