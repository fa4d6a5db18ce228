// Some hyperedges with their members and the members' classes, as paths that Neo4j Browser draws.
<<match>>
MATCH membership = (v)<<membership>>(n) WHERE coalesce(<<isVertex(v)>>, false)
OPTIONAL MATCH fusion = (v)-[:FUSED_INTO]->(c:FusionClass {hypergraph: $hypergraph})
WHERE EXISTS { (c)-[:FRAME_MEMBER_OF]->()<-[:MAPS_TO]-(n) }
RETURN membership, fusion
