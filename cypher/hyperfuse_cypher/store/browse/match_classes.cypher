// Binds c to the wanted classes of whole frames, and f to their frames.
MATCH (f:Frame {hypergraph: $hypergraph}) USING INDEX SEEK f:Frame(hypergraph)
WHERE <<whole(f)>><<wantedFrame>>
MATCH (f)<-[:IN_FRAME]-(c:FusionClass) WHERE <<wantedClass>>
