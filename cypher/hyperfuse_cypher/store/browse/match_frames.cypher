// Binds f to the frames that are not being written. A refused component has a frame that says why.
MATCH (f:Frame {hypergraph: $hypergraph})
WHERE f.state IN ['current', 'failed']
  AND ($edgeSize IS NULL OR f.edgeSize = $edgeSize)
  AND ($stable IS NULL OR f.stable = $stable)
