// Binds v to the Vertex nodes with these ids, unless another property was chosen for their names.
UNWIND $ids AS id
MATCH (v:Vertex {hypergraph: $hypergraph, id: id}) USING INDEX SEEK v:Vertex(hypergraph, id)
WHERE NOT EXISTS { MATCH (h:Hypergraph {name: $hypergraph}) WHERE h.nameProperty IS NOT NULL }
