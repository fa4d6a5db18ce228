// For each name: what is recorded, whether any of its data exists, and who may be writing to it.
UNWIND $names AS name
OPTIONAL MATCH (lease:HyperfuseLease {hypergraph: name})
RETURN name,
  coalesce(head(COLLECT { MATCH (h:Hypergraph {name: name}) WHERE <<ourHypergraph(h)>> RETURN properties(h) }), {})
    AS recorded,
  head(COLLECT { MATCH (h:Hypergraph {name: name}) WHERE NOT <<ourHypergraph(h)>> RETURN elementId(h) LIMIT 1 })
    AS namesake,
  EXISTS { (:Vertex {hypergraph: name}) } OR EXISTS { (:Hyperedge {hypergraph: name}) } AS has_data,
  lease IS NOT NULL AS leased, coalesce(lease.expiresAt > datetime.realtime(), false) AS writing
