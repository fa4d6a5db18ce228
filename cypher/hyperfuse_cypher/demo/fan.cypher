// The paper's fan has the hyperedges uvw, uwx and uxy. Give each vertex a number so that all three have the
// same total: v and x are forced to get the same one, and so are w and y. They fuse.
MATCH (v:Vertex {hypergraph: 'demo-fan'})-[:FUSED_INTO]->(c:FusionClass)
WITH c, v ORDER BY v.id
WITH c, collect(v.id) AS members
RETURN members ORDER BY members
