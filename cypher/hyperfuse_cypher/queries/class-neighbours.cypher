// The classes that share a frame edge with a class, by the hyperedges that join them.
// $hypergraph (text): the hypergraph's name
// $class (text): the class's key
// $limit (integer, default 100): the most rows to return
MATCH (c:FusionClass {hypergraph: $hypergraph, key: $class}) USING INDEX SEEK c:FusionClass(hypergraph, key)
WITH c WHERE EXISTS { (c)-[:IN_FRAME]->({state: 'current'}) }
MATCH (c)-[:FRAME_MEMBER_OF]->(e)<-[:FRAME_MEMBER_OF]-(neighbour)
RETURN neighbour.key AS class, neighbour.size AS size, count(e) AS frameEdges, sum(e.weight) AS hyperedges
ORDER BY hyperedges DESC, class
LIMIT $limit
