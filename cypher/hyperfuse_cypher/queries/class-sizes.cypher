// How many fusion classes there are of each size, in each layer.
// $hypergraph (text): the hypergraph's name
MATCH (c:FusionClass {hypergraph: $hypergraph})-[:IN_FRAME]->(:Frame {state: 'current'})
RETURN c.edgeSize AS edgeSize, c.size AS size, count(c) AS classes, sum(c.size) AS vertices
ORDER BY edgeSize, size
