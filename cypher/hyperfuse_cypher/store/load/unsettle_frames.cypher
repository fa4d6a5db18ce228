// One bounded step of saying that no frame of a hypergraph is whole.
MATCH (f:Frame {hypergraph: $hypergraph}) WHERE f.state = 'current' AND <<ourFrame(f)>>
WITH f LIMIT $rows
SET f.state = 'updating'
RETURN count(f) AS done
