// What read/strays and read/keyless found earlier in this transaction. Nodes are left for write/purge.
CALL () { UNWIND $links AS ref MATCH ()-[link]->() WHERE elementId(link) = ref DELETE link }
CALL () {
  UNWIND $nodes AS ref MATCH (n) WHERE elementId(n) = ref
  SET n:HyperfuseDiscarded, n.hyperfuseFor = $hypergraph
  REMOVE n:Frame:FusionClass:FrameEdge, n.hypergraph
}
