// The last step of a drop.
MATCH (h:Hypergraph {name: $hypergraph}) DETACH DELETE h
