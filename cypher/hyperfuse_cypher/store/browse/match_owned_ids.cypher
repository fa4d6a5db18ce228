// Binds v to the nodes that have these ids.
UNWIND $ids AS id
MATCH (v:<<Label>> {hypergraph: $hypergraph, id: id}) USING INDEX SEEK v:<<Label>>(hypergraph, id)
