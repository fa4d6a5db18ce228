// The derived nodes, and the relationships that others hold to them. Reads only indexes and degrees.
CALL () {
  MATCH (n:Frame {hypergraph: $hypergraph})
  RETURN count(n) AS nodes, sum(COUNT { ()-[:IN_FRAME]->(n) }) AS links
  UNION ALL
  MATCH (n:FusionClass {hypergraph: $hypergraph})
  RETURN count(n) AS nodes, sum(COUNT { ()-[:FUSED_INTO]->(n) } + COUNT { (n)-[:FRAME_MEMBER_OF]->() }) AS links
  UNION ALL
  MATCH (n:FrameEdge {hypergraph: $hypergraph})
  RETURN count(n) AS nodes, sum(COUNT { ()-[:MAPS_TO]->(n) }) AS links
}
RETURN sum(nodes) AS nodes, sum(links) AS links
