// Binds c and f to the classes of whole frames, or of one.
MATCH (f:Frame {hypergraph: $hypergraph}) USING INDEX SEEK f:Frame(hypergraph)
WHERE f.state = 'current'
  AND ($frame IS NULL OR f.key = $frame)
MATCH (f)<-[:IN_FRAME]-(c:FusionClass)
