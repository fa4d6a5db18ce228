// One bounded step of saying that no frame of a hypergraph is whole.
MATCH (f:Frame) USING INDEX SEEK f:Frame(hypergraph, key)
WHERE f.hypergraph = $hypergraph AND f.key > $after AND <<ourFrame(f)>>
WITH f ORDER BY f.hypergraph, f.key LIMIT $rows
FOREACH (whole IN CASE WHEN f.state = 'current' THEN [f] END | SET whole.state = 'updating')
RETURN count(f) AS done, max(f.key) AS last
