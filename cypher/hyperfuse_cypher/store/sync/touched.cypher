// For each [element id, whether it is a known vertex]: the node's links to this hypergraph's derived nodes, and
// where its memberships lead. A node that has just become a vertex may have had those for long.
UNWIND $nodes AS node
MATCH (n) WHERE elementId(n) = node[0]
RETURN node[0] AS ref,
  [(n)-[:FUSED_INTO]->(c) WHERE c['hypergraph'] = $hypergraph AND c.key =~ 'c-[0-9a-f]{16}' | c.key] AS classes,
  [(n)-[:MAPS_TO]->(e) WHERE e['hypergraph'] = $hypergraph AND e.key =~ 'e-[0-9a-f]{16}' | e.key] AS frameEdges,
  COLLECT { WITH n WHERE NOT node[1] MATCH (n)<<membership>>(far) RETURN elementId(far) LIMIT $most } AS neighbours,
  EXISTS { (n)<<membership>>() } OR EXISTS { ()<<membership>>(n) } AS connected
