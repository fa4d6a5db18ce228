// How many memberships leave a hypergraph's vertices, wherever they go. Reads only degrees.
MATCH (v:Vertex {hypergraph: $hypergraph})
RETURN sum(COUNT { (v)-[:MEMBER_OF]->() }) AS total
