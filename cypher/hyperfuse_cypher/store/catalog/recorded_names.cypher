// Hypergraphs that have a node of their own.
MATCH (h:Hypergraph) WHERE h.formatVersion IS NOT NULL AND h.name IS :: STRING NOT NULL
RETURN h.name AS name
