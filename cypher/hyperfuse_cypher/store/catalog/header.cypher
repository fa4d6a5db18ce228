// What is recorded of one hypergraph, whether any of its data exists, and who may be writing to it.
OPTIONAL MATCH (h:Hypergraph {name: $hypergraph})
OPTIONAL MATCH (lease:HyperfuseLease {hypergraph: $hypergraph})
RETURN properties(h) AS recorded, lease IS NOT NULL AS leased,
  EXISTS { (:Vertex {hypergraph: $hypergraph}) } OR EXISTS { (:Hyperedge {hypergraph: $hypergraph}) } AS hasData
