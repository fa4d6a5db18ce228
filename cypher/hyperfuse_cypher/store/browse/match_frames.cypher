// Binds f to the wanted frames that are not being written.
MATCH (f:Frame {hypergraph: $hypergraph})
WHERE f.state IN ['current', 'failed'] AND <<ourFrame(f)>><<wantedFrame>>
