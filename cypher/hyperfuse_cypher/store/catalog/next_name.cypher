// The next hypergraph that users' nodes name: one step in an index, however many nodes there are.
MATCH (n:<<Label>>) WHERE n.hypergraph > $after
RETURN n.hypergraph AS name ORDER BY n.hypergraph LIMIT 1
