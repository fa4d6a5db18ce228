// Relationships that tie a derived node of this hypergraph to a node that is not of it.
// A far end that is derived and belongs to no hypergraph at all was ours until someone altered it.
MATCH (n:<<Label>> {hypergraph: $hypergraph})<<link>>(other)
WHERE NOT (other:<<Other>> AND ($attached OR coalesce(other.hypergraph = $hypergraph, false)))
WITH link, other LIMIT $rows
RETURN elementId(link) AS link,
  CASE WHEN (other:Frame OR other:FusionClass OR other:FrameEdge)
    AND NOT EXISTS { (:Hypergraph {name: other.hypergraph}) } THEN elementId(other) END AS node
