// The last step of a drop.
MATCH (h:Hypergraph {name: $hypergraph}) WHERE <<ourHypergraph(h)>> DETACH DELETE h
