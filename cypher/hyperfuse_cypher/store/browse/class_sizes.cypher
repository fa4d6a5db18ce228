// How many classes of whole frames there are of each size.
MATCH (f:Frame {hypergraph: $hypergraph}) USING INDEX SEEK f:Frame(hypergraph)
WHERE f.state = 'current' AND f.key =~ 'f-[0-9a-f]{16}'
MATCH (f)<-[:IN_FRAME]-(c:FusionClass)
RETURN c.size AS size, count(*) AS count ORDER BY size
