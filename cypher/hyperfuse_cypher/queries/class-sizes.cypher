// How many fusion classes there are of each size, in each layer.
// $hypergraph (text): the hypergraph's name
MATCH (c:FusionClass {hypergraph: $hypergraph})-[:IN_FRAME]->(f:Frame {state: 'current'})
WHERE f.key =~ 'f-[0-9a-f]{16}'
RETURN c.edgeSize AS edgeSize, c.size AS size, count(c) AS classes, sum(c.size) AS vertices
ORDER BY edgeSize, size
