// For each [element id, whether it is a known vertex]: the node's id as a vertex and as a hyperedge (null if it
// is none, false if it has no id), its members, and its links to this hypergraph's derived nodes. A node that
// has just become a vertex may have had its memberships for long, so they are listed as `neighbours`.
UNWIND $nodes AS node
MATCH (n) WHERE elementId(n) = node[0]
WITH node, n,
  CASE WHEN <<isVertex(n)>> THEN coalesce(<<vertexId(n)>>, false) END AS vertex,
  CASE WHEN <<isHyperedge(n)>> THEN coalesce(<<edgeId(n)>>, false) END AS hyperedge
RETURN node[0] AS ref, vertex, hyperedge,
  COLLECT {
    WITH n WHERE hyperedge IS NOT NULL
    MATCH (v)<<membership>>(n) WHERE coalesce(v:<<Vertex>>, false) RETURN [elementId(v), <<count(m)>>]
  } AS members,
  COLLECT {
    WITH n WHERE vertex IS NOT NULL AND NOT node[1]
    MATCH (n)<<membership>>(far) RETURN DISTINCT elementId(far) LIMIT $most
  } AS neighbours,
  [(n)-[:FUSED_INTO]->(c) WHERE c['hypergraph'] = $hypergraph AND <<ourFusionClass(c)>> | c.key] AS classes,
  [(n)-[:MAPS_TO]->(e) WHERE e['hypergraph'] = $hypergraph AND <<ourFrameEdge(e)>> | e.key] AS frameEdges,
  EXISTS { (n)<<membership>>() } OR EXISTS { ()<<membership>>(n) } AS connected
