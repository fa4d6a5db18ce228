// Finds all of a hypergraph's nodes, also those that lack their id or key.
CREATE INDEX $name IF NOT EXISTS FOR (n:<<Label>>) ON (<<properties>>)
