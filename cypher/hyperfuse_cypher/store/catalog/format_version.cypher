// The newest format that anything here was written in.
MATCH (h:Hypergraph) WHERE h.formatVersion IS :: INTEGER NOT NULL AND <<ourHypergraph(h)>>
RETURN max(h.formatVersion) AS version
