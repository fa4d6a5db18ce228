// How many fusion classes there are of each size, in each layer.
// $hypergraph (text): the hypergraph's name
MATCH (f:Frame {hypergraph: $hypergraph, state: 'current'}) WHERE f.key =~ 'f-[0-9a-f]{16}'
WITH DISTINCT f
MATCH (f)<-[:IN_FRAME]-(c:FusionClass)
RETURN c.edgeSize AS edgeSize, c.size AS size, count(c) AS classes, sum(c.size) AS vertices
ORDER BY edgeSize, size
