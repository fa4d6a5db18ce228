// Values that change if anyone deletes or adds a derived node or relationship. Neo4j has these counts ready.
CALL () {
  MATCH (n:Frame) RETURN count(n) AS count
  UNION ALL MATCH (n:FusionClass) RETURN count(n) AS count
  UNION ALL MATCH (n:FrameEdge) RETURN count(n) AS count
  UNION ALL MATCH ()-[r:IN_FRAME]->() RETURN count(r) AS count
  UNION ALL MATCH ()-[r:FRAME_MEMBER_OF]->() RETURN count(r) AS count
  UNION ALL MATCH ()-[r:FUSED_INTO]->() RETURN count(r) AS count
  UNION ALL MATCH ()-[r:MAPS_TO]->() RETURN count(r) AS count
}
RETURN collect(count) AS counts,
  COLLECT { MATCH (h:Hypergraph) WHERE h.framesVersion IS NOT NULL RETURN h.framesVersion ORDER BY h.name } AS versions
