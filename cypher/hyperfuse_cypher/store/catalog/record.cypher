// Record facts about a hypergraph. A null removes one; a new revision tells readers that something changed.
// MERGE could take over a user's own node, and the lease already keeps two writers from each creating one.
OPTIONAL MATCH (found:Hypergraph {name: $hypergraph}) WHERE <<ourHypergraph(found)>>
CALL (found) {
  WITH found WHERE found IS NULL
  CREATE (new:Hypergraph {name: $hypergraph}) RETURN collect(new) AS created
}
WITH coalesce(found, head(created)) AS h
SET h += $facts, h.hypergraph = $hypergraph, h.formatVersion = $formatVersion, h.revision = randomUUID()
