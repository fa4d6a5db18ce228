// Binds n and id to the hypergraph's own node.
MATCH (n:Hypergraph) WHERE <<is(n)>>
WITH n, n.name AS id
