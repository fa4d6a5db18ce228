// For each name: what is recorded, whether any of its data exists, and who may be writing to it.
UNWIND $names AS name
OPTIONAL MATCH (lease:HyperfuseLease {hypergraph: name})
RETURN name,
  coalesce(head(COLLECT { MATCH (h:Hypergraph {name: name}) WHERE <<ourHypergraph(h)>> RETURN properties(h) }), {})
    AS recorded,
  head(COLLECT { MATCH (h:Hypergraph {name: name}) WHERE NOT <<ourHypergraph(h)>> RETURN elementId(h) LIMIT 1 })
    AS namesake,
  EXISTS { MATCH (v:Vertex {hypergraph: name}) USING INDEX SEEK v:Vertex(hypergraph) }
    OR EXISTS { MATCH (e:Hyperedge {hypergraph: name}) USING INDEX SEEK e:Hyperedge(hypergraph) } AS has_data,
  lease IS NOT NULL AS leased, coalesce(lease.expiresAt > datetime.realtime(), false) AS writing
